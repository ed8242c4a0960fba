#include "properties/blocks/checks.hpp"
#include "properties/engine/solver.hpp"

namespace qmpc {
namespace {

// A quorum of q seats that is run with any f up to the tolerated number, as a gadget is.
struct SyncQuorum {
  explicit SyncQuorum(const Symbols& s)
      : q(s.variable("q")),
        f(s.variable("f")),
        tolerated(s.use("tolerated", threshold::tolerated(q))),
        overwhelming(s.use("overwhelming", threshold::overwhelming(q, f))),
        some_honest(s.use("some_honest", threshold::some_honest(f))),
        majority(s.use("majority", threshold::majority(q))),
        product_degree(s.use("product_degree", threshold::product_degree(f))) {}

  [[nodiscard]] z3::expr then(const z3::expr& conclusion) const {
    return z3::implies(q >= 1 && f >= 0 && f <= tolerated, conclusion);
  }
  z3::expr q, f, tolerated, overwhelming, some_honest, majority, product_degree;
};

Theorem about_a_quorum(std::string statement,
                       std::function<z3::expr(const SyncQuorum&)> conclusion) {
  return {std::move(statement), [conclusion](const Symbols& s) {
            const SyncQuorum quorum(s);
            return quorum.then(conclusion(quorum));
          }};
}

z3::expr radius(const Symbols& s, const z3::expr& points, const z3::expr& degree) {
  return s.use("decoding_radius", threshold::decoding_radius(points, degree));
}

z3::expr decoding_is_unique(const Symbols& s) {
  const z3::expr points = s.variable("points");
  const z3::expr degree = s.variable("degree");
  return z3::implies(degree >= 0 && points > degree,
                     points - 2 * radius(s, points, degree) > degree);
}

z3::expr decoding_reaches_f(const Symbols& s) {
  const SyncQuorum c(s);
  const z3::expr erased = s.variable("erased");
  const z3::expr wrong = s.variable("wrong");
  return c.then(z3::implies(erased >= 0 && wrong >= 0 && erased + wrong <= c.f,
                            c.q - erased > c.f && wrong <= radius(s, c.q - erased, c.f)));
}

// With c corrupt seats, a value that an honest seat decodes has q - f - c honest pieces.
z3::expr two_values_at_most(const Symbols& s) {
  const SyncQuorum c(s);
  const z3::expr corrupt = s.variable("corrupt");
  const z3::expr degree = s.use("code_degree", threshold::code_degree(c.f));
  const z3::expr honest_pieces = c.overwhelming - corrupt;
  return c.then(z3::implies(corrupt >= 0 && corrupt <= c.f,
                            3 * honest_pieces - 3 * degree > c.q - corrupt &&
                                degree < honest_pieces && c.f <= radius(s, c.q, degree)));
}

z3::expr gadgets_are_good(const Symbols& s) {
  const SyncQuorum c(s);
  z3::expr all = c.q >= 1;
  for (int quorums = 1; quorums <= 3; ++quorums) {
    const z3::expr f =
        s.use("gadget_tolerated", threshold::gadget_tolerated(s.number(quorums), c.f));
    all = all && quorums * c.f <= f && f <= threshold::tolerated(quorums * c.q);
  }
  return c.then(all);
}

Theory synchronous_thresholds() {
  using C = const SyncQuorum&;
  Theory theory{
      "all q >= 1 and f < q/3",
      {about_a_quorum("the tolerated f is the largest below q/3",
                      [](C c) { return 3 * c.tolerated < c.q && 3 * (c.tolerated + 1) >= c.q; }),
       about_a_quorum("the honest seats are overwhelming",
                      [](C c) { return c.q - c.f >= c.overwhelming; }),
       about_a_quorum("two overwhelming sets share an honest seat",
                      [](C c) { return 2 * c.overwhelming - c.q > c.f; }),
       about_a_quorum(
           "f + 1 seats include an honest one, and an overwhelming set has as many honest",
           [](C c) { return c.some_honest > c.f && c.overwhelming - c.f >= c.some_honest; }),
       about_a_quorum("the honest seats are a majority, and there is only one",
                      [](C c) { return c.q - c.f >= c.majority && 2 * c.majority > c.q; }),
       about_a_quorum(
           "the honest seats fix a product of two sharings",
           [](C c) { return c.product_degree >= c.f + c.f && c.q - c.f > c.product_degree; }),
       {"at most one polynomial is within the decoding radius", decoding_is_unique},
       {"any f errors and erasures are within the decoding radius", decoding_reaches_f},
       {"the pieces of a broadcast decode, and to two values at most", two_values_at_most},
       {"a gadget of good quorums is a good committee", gadgets_are_good}},
      {}};
  for (const char* quantity : {"tolerated", "overwhelming", "some_honest", "majority",
                               "product_degree", "decoding_radius", "gadget_tolerated"}) {
    theory.nudges.insert(theory.nudges.end(), {{quantity, -1}, {quantity, 1}});
  }
  theory.nudges.push_back({"code_degree", 1});
  return theory;
}

}  // namespace

const Check sync_thresholds_check = proof_of("sync-thresholds", synchronous_thresholds);

}  // namespace qmpc
