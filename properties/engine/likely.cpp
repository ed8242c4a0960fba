#include "properties/engine/likely.hpp"

#include <fmt/format.h>

#include "properties/engine/tails.hpp"

namespace qmpc {
namespace {

constexpr std::size_t further_runs = 12;
constexpr std::size_t telling_failures = 5;

// A sound result, and the words for how often there was none. None if that was too often.
template <class Result>
std::optional<std::pair<Result, std::string>> second_opinion(
    const std::function<Result(const Effort&)>& run, const Effort& effort) {
  std::optional<Result> sound;
  std::size_t failures = 0;
  for (std::size_t k = 0; k < further_runs; ++k) {
    Effort again = effort;
    again.seed = effort.seed_of(k);
    Result result = run(again);
    if (result.sound()) {
      sound = std::move(result);
    } else if (++failures == telling_failures) {
      return std::nullopt;
    }
  }
  return std::pair(
      std::move(sound.value()),
      fmt::format("By chance this seed failed, and so did {} of {} further ones: a rate in {} at "
                  "99% confidence",
                  failures, further_runs, confidence_limits(failures, further_runs, 0.005).text()));
}

}  // namespace

Check likely(std::string id, std::function<Finding(const Effort&)> run) {
  return {std::move(id), [run = std::move(run)](const Effort& effort) {
            Finding first = run(effort);
            if (first.sound() || effort.hurried || first.failed_as(Failure::counterexample))
              return first;
            auto second = second_opinion(run, effort);
            if (!second) return first;
            auto& [finding, rate] = *second;
            finding.summary =
                fmt::format("{}. Here: {}. At one of the others: {}", rate,
                            first.passed ? "a control was missed" : first.summary, finding.summary);
            return std::move(finding);
          }};
}

std::function<Demonstration(const Effort&)> likely(Demonstration (*run)(const Effort&)) {
  return [run](const Effort& effort) {
    Demonstration first = run(effort);
    if (first.sound() || effort.hurried) return first;
    auto second = second_opinion<Demonstration>(run, effort);
    if (!second) return first;
    second->first.repaired += ". " + second->second;
    return std::move(second->first);
  };
}

}  // namespace qmpc
