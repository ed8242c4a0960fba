#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <source_location>
#include <string>

#include "impl/runtime/algebra/dice.hpp"
#include "properties/views/view.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

struct Effort {
  std::uint64_t seed = 1;
  bool deep = false;
  // Only the verdict is wanted: no shrinking, and no controls that take long.
  bool hurried = false;
  bool shrinks_controls = false;  // Only the page shows the runs that catch them.
  bool proofs = true;             // If Coq has checked them in this build, they count.

  [[nodiscard]] std::size_t trials(std::size_t usual) const { return deep ? 10 * usual : usual; }
  // The seed of a check's run number k. Two seeds of the audit share none.
  [[nodiscard]] std::uint64_t seed_of(std::size_t k) const {
    return Dice(seed).at(k).word() >> 24U;
  }
  // For a claim that something can happen, such as that an attack acts or a broken variant fails.
  // The tries are to be so many that all of them miss it with a chance below 10^-6.
  [[nodiscard]] bool in_some_run(std::size_t tries,
                                 const std::function<bool(std::uint64_t seed)>& happens) const {
    for (std::size_t k = 0; k < tries; ++k) {
      if (happens(seed_of(k))) return true;
    }
    return false;
  }
};

// How a check failed. Only the last kind can refute a statement.
enum class Failure : std::uint8_t {
  undecided,      // Its design could not tell.
  fault,          // A rule or a limit of ours was broken, or the check did not do its job.
  counterexample  // A run, a view or a number is not as the statement says.
};
inline constexpr std::array<std::string_view, 3> failure_names{"undecided", "fault",
                                                               "counterexample"};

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
  Failure failure = Failure::fault;  // Unless it passed.
  std::string scope{};               // What its scenarios had, if it draws or lists any.
  bool skipped = false;              // It did not run, and the summary says why.
  // Coq's statements by name, if this check has held the code to their model.
  std::map<std::string, std::string> theorems{};

  [[nodiscard]] bool failed_as(Failure kind) const { return !passed && failure == kind; }
  [[nodiscard]] bool sound() const {
    return passed && std::ranges::all_of(controls, &Control::caught);
  }
  // Keeps the first failure of the gravest kind, and the scenario that goes with it.
  void fail(Failure kind, const std::string& why, std::optional<Scenario> scenario = {}) {
    if (!passed && kind <= failure) return;
    passed = false;
    failure = kind;
    summary = why;
    counterexample = std::move(scenario);
  }
  void require(bool holds, const std::string& otherwise, Failure kind = Failure::fault) {
    if (!holds) fail(kind, otherwise);
  }
  // For one of many fixed cases, which its place in the source names.
  void expect(bool holds, const std::source_location& at = std::source_location::current()) {
    const std::string_view file = at.file_name();
    if (!holds)
      fail(Failure::fault, "the case at " + std::string(file.substr(file.rfind("properties/"))) +
                               ":" + std::to_string(at.line()));
    ++trials;
  }
  void conclude(const std::string& text) {
    if (passed) summary = text;
  }
};

struct Property;

// The tests and the audit both run these.
struct Check {
  std::string id;
  std::function<Finding(const Effort&)> run;
  bool alone = false;                          // No other thread may run beside it.
  std::shared_ptr<const Property> property{};  // What `qmpc test` can size; null for fixed cases.
};

inline void add_new(std::vector<Check>& checks, const std::vector<Check>& more) {
  for (const Check& check : more) {
    if (std::ranges::count(checks, check.id, &Check::id) == 0) checks.push_back(check);
  }
}

// A fixed case, which takes the effort if it has any randomness.
struct Case {
  Case(void (*plain)(Finding&)) : run([plain](Finding& f, const Effort&) { plain(f); }) {}
  Case(void (*seeded)(Finding&, const Effort&)) : run(seeded) {}
  std::function<void(Finding&, const Effort&)> run;
};

// Each case adds to one finding.
inline Check cases_of(const char* id, const char* summary, std::vector<Case> cases) {
  return {id, [=](const Effort& effort) {
            Finding finding{Evidence::sampled};
            for (const Case& each : cases) each.run(finding, effort);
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
  // Coq's statements by name, if they prove the fault and this run has held the code to their
  // model.
  std::map<std::string, std::string> theorems{};

  [[nodiscard]] bool sound() const { return confirmed && repair_holds; }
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
  std::string scope;  // A ruling adds what the scenarios of its checks had.
  std::vector<Check> checks{};
  std::vector<Erratum> errata{};  // Those that change it.
  // The theorems that prove it, by name. A ruling fills in their statements, or drops them all.
  std::map<std::string, std::string> theorems{};
  std::vector<std::string> cites{};  // The results from elsewhere that it leans on.
};

// A numbered statement of the paper, with all that bears on it. None of its checks runs an
// extension.
struct Claim {
  Claim(const char* name, const char* text) : id(name), statement(text) {}

  Claim& with(Part part) {
    parts.push_back(std::move(part));
    return *this;
  }
  Claim& checked(const char* claim, const char* scope, std::vector<Check> by,
                 std::vector<Erratum> repairs = {}) {
    return with({claim, true, scope, std::move(by), std::move(repairs)});
  }
  // `tie` is the check that holds the code to the theorems' model.
  Claim& proved(const char* claim, const char* scope, const std::vector<std::string>& theorems,
                const Check& tie) {
    Part part{claim, true, scope, {tie}};
    for (const std::string& name : theorems) part.theorems[name];
    return with(std::move(part));
  }
  // These three are of the part that was added last.
  Claim& also_tied_by(const Check& tie) {
    parts.back().checks.push_back(tie);
    return *this;
  }
  Claim& changed_by(std::vector<Erratum> repairs) {
    parts.back().errata = std::move(repairs);
    return *this;
  }
  Claim& citing(const char* result) {
    parts.back().cites.emplace_back(result);
    return *this;
  }
  Claim& unchecked(const char* claim, const char* why, std::vector<Check> nearest = {},
                   std::vector<Erratum> repairs = {}) {
    return with({claim, false, why, std::move(nearest), std::move(repairs)});
  }
  Claim& supported_by(std::vector<Check> others) {
    supporting = std::move(others);
    return *this;
  }
  Claim& erratum(Erratum found) {
    errata.push_back(std::move(found));
    return *this;
  }

  std::string id;
  std::string statement;
  std::vector<Part> parts{};
  std::vector<Check> supporting{};  // Those that no part names, such as of the blocks below it.
  std::vector<Erratum> errata{};

  // Those of its parts, and then the supporting ones.
  [[nodiscard]] std::vector<Check> checks() const {
    std::vector<Check> all;
    for (const Part& part : parts) add_new(all, part.checks);
    add_new(all, supporting);
    return all;
  }
};

}  // namespace qmpc
