#include "impl/paper/counting/count_rules.hpp"
#include "properties/engine/solver.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

// The steps of an induction over a run, for the invariant: the root's sum, the worth of all
// messages in flight and what the nodes hold never exceed the flags raised. Putting the steps
// together is left to the reader, and to the exploration of a small tree.
z3::expr leaf_passes_on_what_it_got(const Symbols& s) {
  const z3::expr received = s.variable("received");
  const z3::expr quota = s.variable("quota");
  const z3::expr cap = s.variable("cap");
  const auto passed_on = [&](const z3::expr& flags) {
    return z3::ite(flags < quota, s.number(0), z3::min(flags, quota + cap));
  };
  const z3::expr now =
      z3::ite(count_rule::reports(received + 1, s.use("reporting quota", quota)), quota,
              s.number(0)) +
      z3::ite(count_rule::forwards(received + 1, s.use("forwarding quota", quota), cap),
              s.number(1), s.number(0));
  return z3::implies(received >= 0 && quota >= 1 && cap >= 0,
                     passed_on(received) + now == passed_on(received + 1) &&
                         passed_on(received + 1) <= received + 1);
}

z3::expr credit_is_what_the_leaves_kept(const Symbols& s) {
  const z3::expr quota = s.variable("quota");
  const z3::expr leaves = s.variable("leaves");
  const auto credit = [&](const z3::expr& count) {
    return s.use("credit", count_rule::credit(quota, count));
  };
  return credit(s.number(1)) == quota && credit(2 * leaves) == credit(leaves) + credit(leaves);
}

z3::expr root_fires_just_at_the_threshold(const Symbols& s) {
  const z3::expr sum = s.variable("sum");
  const z3::expr elsewhere = s.variable("elsewhere");
  const z3::expr raised = s.variable("raised");
  const z3::expr tau = s.variable("tau");
  const z3::expr fires = count_rule::fires(sum, s.use("threshold", tau));
  return z3::implies(
      elsewhere >= 0 && sum + elsewhere == raised,
      z3::implies(fires, raised >= tau) && z3::implies(elsewhere == 0 && raised >= tau, fires));
}

z3::expr leaves_have_room_both_ways(const Symbols& s) {
  const z3::expr remaining = s.variable("remaining");
  const z3::expr leaves = s.variable("leaves");
  const z3::expr quota = s.use("quota", count_rule::quota(remaining, leaves));
  const z3::expr kept = count_rule::credit(quota, leaves);
  return z3::implies(leaves >= 1 && remaining >= 0,
                     2 * kept <= remaining && remaining < 2 * kept + 2 * leaves &&
                         s.use("cap", count_rule::cap(quota)) * leaves >= remaining);
}

Theory count_accounting() {
  return {
      "all sizes, as the steps of an induction over a run",
      {{"a collection node passes on no more than it got, and all of that between quota and cap",
        leaf_passes_on_what_it_got},
       {"a Count is credited with just what its leaves kept", credit_is_what_the_leaves_kept},
       {"the root fires only at tau flags, and does once all have arrived",
        root_fires_just_at_the_threshold},
       {"a leaf keeps at most half its share, rounding loses under two a leaf, and it can forward "
        "a whole share",
        leaves_have_room_both_ways}},
      {{"reporting quota", -1},
       {"forwarding quota", -1},
       {"credit", 1},
       {"threshold", -1},
       {"threshold", 1},
       {"quota", 1},
       {"quota", -1},
       {"cap", -1}}};
}

}  // namespace

const Check count_accounting_check = proof_of("count-accounting", count_accounting);

}  // namespace qmpc
