#include "properties/blocks/checks.hpp"
#include "properties/engine/solver.hpp"

namespace qmpc {
namespace {

// A committee of q seats with any f below q/4, or a quorum with any f below q/8.
struct AsyncQuorum {
  explicit AsyncQuorum(const Symbols& symbols)
      : s(&symbols),
        q(s->variable("q")),
        f(s->variable("f")),
        block_limit(s->use("async_block_tolerated", threshold::async_block_tolerated(q))),
        quorum_limit(s->use("async_tolerated", threshold::async_tolerated(q))),
        overwhelming(threshold::overwhelming(q, f)),
        mostly_honest(s->use("mostly_honest", threshold::mostly_honest(f))),
        one_step(s->use("one_step", threshold::one_step(q, f))),
        star_core(s->use("star_core", threshold::star_core(q, f))),
        wide_core(s->use("wide_core", threshold::wide_core(f))),
        seven(s->use("seven_eighths", threshold::seven_eighths(q))),
        five(s->use("five_eighths", threshold::five_eighths(q))) {}

  [[nodiscard]] z3::expr online(const z3::expr& degree) const {
    return s->use("online_agreement", threshold::online_agreement(degree, f));
  }
  // A child's sharing survives this many omissions on top of its f wrong shares.
  [[nodiscard]] z3::expr survives(const z3::expr& omitted) const {
    return q - omitted > f && threshold::decoding_radius(q - omitted, f) >= f;
  }

  const Symbols* s;
  z3::expr q, f, block_limit, quorum_limit, overwhelming, mostly_honest, one_step, star_core,
      wide_core, seven, five;
};
using Seats = const AsyncQuorum&;

Theorem below(z3::expr AsyncQuorum::* limit, std::string statement,
              std::function<z3::expr(Seats)> conclusion) {
  return {std::move(statement), [limit, conclusion](const Symbols& s) {
            const AsyncQuorum c(s);
            return z3::implies(c.q >= 1 && c.f >= 0 && c.f <= c.*limit, conclusion(c));
          }};
}

// When the first honest seat has its set, all but `late` honest seats have sent their final
// ballots.
z3::expr crusader_is_binding(Seats c) {
  const z3::expr zeros = c.s->variable("zeros");
  const z3::expr ones = c.s->variable("ones");
  const z3::expr late = c.q - c.f - zeros - ones;
  const auto possible = [&](const z3::expr& sent) { return sent + late + c.f >= c.overwhelming; };
  return z3::implies(zeros >= 0 && ones >= 0 && late >= 0 && zeros + ones >= c.overwhelming - c.f,
                     !(possible(zeros) && possible(ones)));
}

z3::expr online_decoding_ends(Seats c) {
  const z3::expr wrong = c.s->variable("wrong");
  const z3::expr degree = threshold::product_degree(c.f);
  return c.q - c.f >= c.online(degree) && c.online(degree) - c.f > degree &&
         z3::implies(wrong >= 0 && wrong <= c.f,
                     threshold::decoding_radius(c.online(degree) + wrong, degree) >= wrong);
}

Theory asynchronous_thresholds() {
  const auto block = &AsyncQuorum::block_limit;
  const auto quorum = &AsyncQuorum::quorum_limit;
  Theory theory{
      "all q >= 1, with f < q/4 in a committee and f < q/8 in a quorum",
      {below(block, "the tolerated f is the largest below q/4",
             [](Seats c) { return 4 * c.block_limit < c.q && 4 * (c.block_limit + 1) >= c.q; }),
       below(quorum, "the tolerated f is the largest below q/8",
             [](Seats c) { return 8 * c.quorum_limit < c.q && 8 * (c.quorum_limit + 1) >= c.q; }),
       below(block, "the honest seats reach 2f + 1, of which f + 1 are honest",
             [](Seats c) {
               return c.q - c.f >= c.mostly_honest &&
                      c.mostly_honest - c.f >= threshold::some_honest(c.f);
             }),
       below(block, "f + 1 honest seats of a wide C have vouched for an echoed star",
             [](Seats c) { return c.wide_core - (c.q - c.overwhelming) - c.f == c.f + 1; }),
       below(block,
             "any C has f + 1 honest seats, and the honest seats of D can lift all to level 1",
             [](Seats c) {
               return c.star_core - c.f > c.f && c.star_core == c.overwhelming - c.f &&
                      c.overwhelming - c.f >= c.mostly_honest;
             }),
       below(quorum, "in a quorum every C is wide",
             [](Seats c) { return c.star_core >= c.wide_core; }),
       below(block, "online error correction of a product ends, and is right",
             online_decoding_ends),
       below(block, "crusader agreement is binding", crusader_is_binding),
       below(block, "a bit that one seat is sure of in one step is every seat's estimate",
             [](Seats c) { return 2 * (c.one_step - c.f - c.f) > c.overwhelming; }),
       below(quorum, "unanimous honest seats are sure in one step",
             [](Seats c) { return c.overwhelming - c.f >= c.one_step; }),
       below(
           quorum, "the honest seats reach 7/8, and the corrupt ones do not",
           [](Seats c) { return c.q - c.f >= c.seven && 8 * c.seven >= 7 * c.q && c.seven > c.f; }),
       below(quorum,
             "a counted input wins the 5/8 vote with f votes left out, and a win needs an honest "
             "vote",
             [](Seats c) {
               return c.seven - c.f - c.f >= c.five && 8 * c.five >= 5 * c.q && c.five > c.f;
             }),
       below(quorum, "a child's mask survives f omissions, and even all 3f of a gadget",
             [](Seats c) {
               return c.survives(c.f) &&
                      c.survives(threshold::gadget_tolerated(c.s->number(3), c.f));
             }),
       below(quorum, "a gadget of three good quorums is a good committee",
             [](Seats c) {
               return threshold::gadget_tolerated(c.s->number(3), c.f) <=
                      threshold::async_block_tolerated(3 * c.q);
             })},
      {}};
  for (const char* quantity :
       {"async_block_tolerated", "async_tolerated", "mostly_honest", "one_step", "star_core",
        "wide_core", "online_agreement", "seven_eighths", "five_eighths"}) {
    theory.nudges.insert(theory.nudges.end(), {{quantity, -1}, {quantity, 1}});
  }
  return theory;
}

}  // namespace

const Check async_thresholds_check = proof_of("async-thresholds", asynchronous_thresholds);

}  // namespace qmpc
