#pragma once

#include <map>

#include <fmt/format.h>

#include "runs/world.hpp"

namespace qmpc {

// What many trials of one property drew.
struct TestRun {
  std::size_t trials = 0;
  std::size_t undecided = 0;
  // For each label, how often each value was drawn.
  std::map<std::string, std::map<std::string, std::size_t>> cases{};
  std::optional<std::size_t> failed{};  // The first trial that did.

  void count(const char* label, const auto& value) { ++cases[label][fmt::to_string(value)]; }
  // One more trial, with the labels that any protocol has.
  void add(const Conditions& c, const Deviations& deviations, const BlameLog& blames);
  void add(const TestRun& later);
  void serialize(auto& archive) { archive(trials, undecided, cases, failed); }
};

// With no failure in this many trials, the failure rate is below this with 99% confidence.
[[nodiscard]] std::string zero_failure_bound(std::size_t trials);

}  // namespace qmpc
