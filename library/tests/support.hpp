#pragma once

#include <filesystem>

#include "library/harness/test.hpp"

namespace own {

using namespace qmpc::kit;

struct Word {
  static constexpr const char* name = "own.word";
  BOOST_HANA_DEFINE_STRUCT(Word, (Element, value));
};

// Each test has its own folder of failures, and takes its seed from QMPC_SEED.
class OwnProtocol : public testing::Test {
 protected:
  void SetUp() override {
    std::filesystem::remove_all(folder());
    with("");
  }
  void TearDown() override {
    unsetenv("QMPC_OPTIONS");
    std::filesystem::remove_all(folder());
  }
  static std::string folder() {
    return std::string("failures-of-") +
           testing::UnitTest::GetInstance()->current_test_info()->name();
  }
  static void with(const std::string& options) {
    const char* const seed = std::getenv("QMPC_SEED");
    const std::string all =
        "--failures " + folder() + " --seed " + (seed == nullptr ? "1" : seed) + " " + options;
    setenv("QMPC_OPTIONS", all.c_str(), 1);
  }

  // The property fails, with all of these words in its message.
  static testing::AssertionResult fails_with(const test::Property& property,
                                             const std::vector<std::string>& words) {
    const testing::AssertionResult result = test::holds(property);
    const std::string text = result.message();
    for (const std::string& word : words) {
      if (result || text.find(word) == std::string::npos)
        return testing::AssertionFailure() << "no '" << word << "' in: " << text;
    }
    return testing::AssertionSuccess();
  }
};

inline void all_agree(const test::Run& run) {
  for (const auto& [seat, output] : run.outputs) EXPECT_EQ(output, run.outputs.begin()->second);
}

}  // namespace own
