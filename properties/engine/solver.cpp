#include "properties/engine/solver.hpp"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace qmpc {
namespace {

Finding prove_all(const Theory& theory) {
  Finding finding{Evidence::proved, true, {}, theory.theorems.size()};
  for (const Theorem& theorem : theory.theorems) {
    const Attempt attempt = prove(theorem);
    finding.require(
        attempt.proved,
        theorem.statement + ": " + attempt.counterexample.value_or("the solver gave up"),
        attempt.counterexample ? Failure::counterexample : Failure::undecided);
  }
  finding.conclude(
      fmt::format("Z3 proves {} statements for {}", theory.theorems.size(), theory.scope));
  for (const Nudge& nudge : theory.nudges) {
    Control& control =
        finding.controls.emplace_back(fmt::format("{} {:+}", nudge.quantity, nudge.by));
    for (const Theorem& theorem : theory.theorems) {
      const auto counterexample = prove(theorem, nudge).counterexample;
      if (!counterexample) continue;
      control = {control.name, true,
                 fmt::format("'{}' fails at {}", theorem.statement, *counterexample)};
      break;
    }
  }
  return finding;
}

}  // namespace

Attempt prove(const Theorem& theorem, const Nudge& nudge) {
  z3::context context;
  z3::solver solver(context);
  // A limit on work, not on time, so that the answer is the same on every machine.
  solver.set("rlimit", 50000000U);
  solver.add(!theorem.formula(Symbols(context, nudge)));
  const z3::check_result result = solver.check();
  if (result != z3::sat) return {result == z3::unsat, std::nullopt};
  const z3::model model = solver.get_model();
  std::set<std::string> values;
  for (unsigned i = 0; i < model.num_consts(); ++i) {
    const z3::func_decl variable = model.get_const_decl(i);
    values.insert(variable.name().str() + " = " + model.get_const_interp(variable).to_string());
  }
  return {false, values.empty() ? "all values" : fmt::to_string(fmt::join(values, ", "))};
}

Check proof_of(const std::string& id, Theory (*theory)()) {
  return {id, [theory](const Effort&) { return prove_all(theory()); }};
}

}  // namespace qmpc
