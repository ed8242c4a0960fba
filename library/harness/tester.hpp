#pragma once

#include "cli/common/report.hpp"
#include "cli/common/test_report.hpp"
#include "library/harness/counterexample.hpp"
#include "library/harness/options.hpp"
#include "library/harness/search.hpp"

namespace qmpc::test {

// Runs one property as the options ask. All throw InputError.
class Tester {
 public:
  Tester(Subject subject, std::string name, const Options& options)
      : subject_(std::move(subject)), name_(std::move(name)), options_(&options) {}

  // Saved failures, new trials, and then the controls.
  [[nodiscard]] cli::Tested test() const;
  // Says whether the saved run now passes. A trace goes to `out`.
  bool replay(Counterexample saved, cli::Report& report, std::ostream& out) const;

 private:
  [[nodiscard]] cli::Tested blank(const Subject& subject) const;
  [[nodiscard]] Verdict judged(const Subject& subject, const Trial& trial, Care care,
                               const World::Probes& probes = {}) const;
  [[nodiscard]] Verdict confirmed_verdict(const Subject& subject, const Trial& trial) const;
  void require_fit(const Trial& trial) const;
  void try_saved_failures(cli::Tested& tested) const;
  void try_new_trials(cli::Tested& tested) const;
  void try_controls(cli::Tested& tested) const;
  [[nodiscard]] Counterexample smallest(const Drawn& failure, Verdict::Kind kind) const;
  [[nodiscard]] std::string save(const Counterexample& failure) const;
  void fail(cli::Tested& tested, const Trial& trial, const Verdict& verdict,
            const std::string& path) const;

  Subject subject_;
  std::string name_;
  const Options* options_;
};

}  // namespace qmpc::test
