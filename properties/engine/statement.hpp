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

// docs/errata.md defines these. Only the first two call for a repair.
enum class Kind : std::uint8_t { error, gap, typo, remark };
inline constexpr std::array<std::string_view, 4> kind_names{"error", "gap", "typo", "remark"};

struct Erratum {
  std::string id;
  std::string where;
  std::function<Demonstration(const Effort&)> run;
  std::size_t number = 0;  // Its place in the report.
  Kind kind = Kind::remark;
  std::size_t weight = 0;  // Of an error: 1 matters most.
  std::string headline{};
};

// One thing that a statement says, as printed.
struct Part {
  std::string claim;
  // False if the checks, should it have any, cover only other sizes, fewer corrupt parties, a
  // stand-in or something weaker.
  bool checked = false;
  std::string scope;
  std::string rests_on;  // The ids of its checks and of the errata that change it, between spaces.
};

inline Part checked(const char* claim, const char* scope, const char* rests_on) {
  return {claim, true, scope, rests_on};
}
inline Part unchecked(const char* claim, const char* why, const char* nearest) {
  return {claim, false, why, nearest};
}

// A numbered statement of the paper, with all that bears on it.
struct Claim {
  std::string id;
  std::string statement;
  // Those of its parts, and those of the building blocks below them. Any of them can refute it.
  std::vector<Check> checks{};
  std::vector<Part> parts{};
  std::vector<Erratum> errata{};
};

}  // namespace qmpc
