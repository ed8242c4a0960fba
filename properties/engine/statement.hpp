#pragma once

#include <algorithm>
#include <functional>
#include <source_location>
#include <string>

#include "properties/views/view.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

struct Effort {
  std::uint64_t seed = 1;
  bool deep = false;
  bool hurried =
      false;  // Only the verdict is wanted: no shrinking, and no controls that take long.

  [[nodiscard]] std::size_t trials(std::size_t usual) const { return deep ? 10 * usual : usual; }
};

// A deliberately broken variant that the same check was run on.
struct Control {
  std::string name;
  bool caught = false;
  std::string how{};
  std::optional<Scenario> counterexample{};
};

// What one check found in this run.
struct Finding {
  Evidence evidence = Evidence::sampled;
  bool passed = true;
  std::string summary{};  // With the sizes, and the error bound of sampled evidence.
  std::size_t trials = 0;
  Idealised idealised{};
  std::vector<Control> controls{};
  std::optional<Scenario> counterexample{};

  [[nodiscard]] bool sound() const {
    return passed && std::ranges::all_of(controls, &Control::caught);
  }
  // Keeps the first failure.
  void require(bool holds, const std::string& otherwise) {
    if (passed && !holds) summary = otherwise;
    passed = passed && holds;
  }
  // For one of many fixed cases, which its place in the source names.
  void expect(bool holds, const std::source_location& at = std::source_location::current()) {
    const std::string_view file = at.file_name();
    require(holds,
            std::string(file.substr(file.rfind("properties/"))) + ":" + std::to_string(at.line()));
    ++trials;
  }
  void conclude(const std::string& text) {
    if (passed) summary = text;
  }
};

// The tests and the audit both run these.
struct Check {
  std::string id;
  std::function<Finding(const Effort&)> run;
  bool alone = false;  // No other thread may run beside it.
};

// Runs fixed cases, each of which adds to one finding.
inline Check cases_of(const char* id, const char* summary, std::vector<void (*)(Finding&)> cases) {
  return {id, [=](const Effort&) {
            Finding finding{Evidence::sampled};
            for (const auto run : cases) run(finding);
            finding.conclude(summary + std::string("; fixed cases, and so no error bound"));
            return finding;
          }};
}

// What running a passage of the paper as printed, and as repaired, showed.
struct Demonstration {
  bool confirmed = false;
  std::string as_printed;
  bool repair_holds = false;
  std::string repaired;
};

struct Erratum {
  std::string id;
  std::string where;
  std::function<Demonstration(const Effort&)> run;
  std::size_t number = 0;  // Its place in the report.
};

enum class Verdict : std::uint8_t { holds, holds_with_repair, refuted, cited, not_checked };

inline constexpr std::array<std::string_view, 5> verdict_names{"holds", "holds-with-repair",
                                                               "refuted", "cited", "not-checked"};

// A numbered statement of the paper, with all that bears on it.
struct Claim {
  std::string id;
  std::string statement;
  // The first check is the one that bears on the statement most directly, and names the evidence.
  std::vector<Check> checks{};
  Verdict if_checks_pass = Verdict::not_checked;
  std::string reason{};  // Its repairs and its limits.
  std::vector<Erratum> errata{};
};

}  // namespace qmpc
