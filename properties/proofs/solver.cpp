#include "properties/proofs/solver.hpp"

#include <set>

#include <fmt/format.h>

namespace qmpc {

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

}  // namespace qmpc
