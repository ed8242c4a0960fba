#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>

#include "impl/runtime/algebra/tests/support.hpp"
#include "properties/engine/family.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"

namespace qmpc {

// `./check deep` spends this many times more.
inline std::size_t depth_factor() { return std::getenv("QMPC_DEEP") == nullptr ? 1 : 10; }

// QMPC_SEED tries the tests at another seed.
inline std::uint64_t test_seed() {
  const char* const seed = std::getenv("QMPC_SEED");
  return seed == nullptr ? 1 : std::stoull(seed);
}

// A path in the build tree that only the running test uses.
inline std::string scratch_path(const std::string& suffix) {
  const auto* test = testing::UnitTest::GetInstance()->current_test_info();
  std::string name = std::string(test->test_suite_name()) + "." + test->name();
  std::ranges::replace(name, '/', '-');
  return std::string(QMPC_BUILD_DIR) + "/" + name + suffix;
}

inline testing::AssertionResult no_counterexample(const Search& search) {
  if (!search.counterexample) return testing::AssertionSuccess();
  const std::string path = scratch_path(".json");
  write_file(path, record(*search.counterexample));
  return testing::AssertionFailure()
         << "trial " << search.trials << " failed. Shrunk:\n  ./run replay " << path;
}

}  // namespace qmpc
