#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>

#include <gtest/gtest.h>

#include "properties/runs/files.hpp"
#include "properties/runs/scenario_file.hpp"
#include "properties/search/family.hpp"
#include "spec/error.hpp"

namespace qmpc {

// `./check deep` spends this many times more.
inline std::size_t depth_factor() { return std::getenv("QMPC_DEEP") == nullptr ? 1 : 10; }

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
  write_file(path, scenario_to_text(*search.counterexample));
  return testing::AssertionFailure()
         << "trial " << search.trials << " failed. Shrunk:\n  ./run replay " << path;
}

template <class Action>
testing::AssertionResult refuses(Action action, const std::string& cause) {
  try {
    action();
  } catch (const InputError& error) {
    if (std::string(error.what()).find(cause) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "wanted '" << cause << "' in: " << error.what();
  }
  return testing::AssertionFailure() << "accepted, and should have said: " << cause;
}

inline Values elements(std::initializer_list<std::uint64_t> residues) {
  Values values;
  for (const std::uint64_t residue : residues) values.push_back({residue});
  return values;
}

inline Element dot(const Field& field, std::span<const Element> a, std::span<const Element> b) {
  Element sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = field.mul_add(a[i], b[i], sum);
  return sum;
}

}  // namespace qmpc
