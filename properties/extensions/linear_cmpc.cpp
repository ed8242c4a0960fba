// The evidence for the linear CMPC, which the paper does not have.

#include "impl/extensions/linear/online.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "properties/engine/solver.hpp"
#include "properties/extensions/checks.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

// A committee that has dismissed so many pairs, and so many corrupt seats with them.
struct CrewSizes {
  explicit CrewSizes(const Symbols& s)
      : q(s.variable("q")),
        f(s.variable("f")),
        pairs(s.variable("pairs")),
        seats(q - 2 * pairs),
        corrupt(s.use("crew_corrupt", threshold::crew_corrupt(f, pairs))),
        batch(s.use("linear_batch", threshold::linear_batch(q, f))),
        product(s.use("product_degree", threshold::product_degree(corrupt))) {}
  z3::expr q, f, pairs, seats, corrupt, batch, product;
};

Theorem about_a_crew(std::string statement, std::function<z3::expr(const CrewSizes&)> conclusion) {
  return {std::move(statement), [conclusion](const Symbols& s) {
            const CrewSizes c(s);
            return z3::implies(
                c.q >= 1 && c.f <= threshold::tolerated(c.q) && c.pairs >= 0 && c.pairs <= c.f,
                conclusion(c));
          }};
}

Theory linear_thresholds() {
  using C = const CrewSizes&;
  using threshold::decoding_radius;
  Theory theory{
      "all q >= 1, f < q/3 and up to f dismissed pairs",
      {about_a_crew("a crew has no more corrupt seats than it allows for, and fewer than a third",
                    [](C c) { return c.f - c.pairs <= c.corrupt && 3 * c.corrupt < c.seats; }),
       about_a_crew("honest dealers and honest checkers fix all the mixed sharings",
                    [](C c) { return 2 * (c.seats - c.corrupt) - c.batch >= c.seats; }),
       about_a_crew("honest dealers hide a batch and all that corrupt seats check",
                    [](C c) { return c.seats - c.corrupt >= c.batch + c.corrupt; }),
       about_a_crew(
           "the honest seats of a crew fix a product, and so see any error in it",
           [](C c) { return c.product >= 2 * c.corrupt && c.seats - c.corrupt > c.product; }),
       about_a_crew("a crew corrects the errors in a sharing of degree f",
                    [](C c) { return c.corrupt <= decoding_radius(c.seats, c.f); }),
       about_a_crew("it corrects those in a batch, and in no longer one",
                    [](C c) {
                      return c.corrupt <= decoding_radius(c.seats, c.batch - 1) &&
                             c.corrupt > decoding_radius(c.seats, c.batch);
                    }),
       about_a_crew("a batch is more than a third of the committee",
                    [](C c) { return 3 * c.batch > c.q; }),
       about_a_crew("a dismissed seat follows the honest ones, and not the corrupt ones",
                    [](C c) {
                      const z3::expr enough = threshold::some_honest(c.corrupt);
                      return enough > c.f - c.pairs && enough <= c.seats - c.corrupt;
                    })},
      {}};
  for (const char* quantity : {"crew_corrupt", "linear_batch", "product_degree"})
    theory.nudges.insert(theory.nudges.end(), {{quantity, -1}, {quantity, 1}});
  return theory;
}

// The honest members' stocks, and what each of them gets from restoring all of it.
struct Prepared {
  std::map<SeatId, Stock> stocks;
  std::map<SeatId, std::vector<Share>> restored;
  RunReport report;
};

constexpr std::size_t ordered_triples = 60;

Task<> prepare_and_restore(Seat& me, Toolbox& tools, Prepared* out) {
  const Committee committee = Committee::of_quorum(me.roster().size());
  const Order order{ordered_triples, 3 * ordered_triples * committee.f};
  Stock stock = co_await prepare_stock(me, tools, committee, order);
  if (out != nullptr) out->stocks.emplace(me.id(), stock);
  // The first goes alone, which is a length that a dismissed seat can guess.
  std::vector<Share> restored(1, stock.triples.front());
  std::vector<Share> rest(stock.triples.begin() + 1, stock.triples.end());
  restored = co_await restore(me, stock, restored);
  rest = co_await restore(me, stock, rest);
  restored.insert(restored.end(), rest.begin(), rest.end());
  if (out != nullptr) out->restored[me.id()] = std::move(restored);
}

Prepared prepared_under(const Conditions& c) {
  Prepared out;
  out.report = run_in_rounds(c, [&](Seat& me, Toolbox& tools) {
    return prepare_and_restore(me, tools, c.honest(me.roster()[me.id().value()]) ? &out : nullptr);
  });
  return out;
}

// All agree on a crew that has lost no more honest seats than corrupt ones, and hold right triples.
bool is_right(const Conditions& c, const Prepared& run) {
  const Crew& crew = run.stocks.begin()->second.crew;
  const auto corrupt = std::ranges::count_if(
      crew.dismissed(), [&](std::uint32_t seat) { return !c.honest(PartyId(seat + 1)); });
  if (2 * static_cast<std::size_t>(corrupt) < crew.dismissed().size() ||
      !conduct_faults(c, run.report).empty())
    return false;
  const Field field(c.prime);
  SharesBySeat shares(c.n);
  for (const auto& [seat, stock] : run.stocks) {
    if (stock.crew.dismissed() != crew.dismissed()) return false;
    shares[seat.value()] = run.restored.at(seat);
  }
  const auto triples = decode_batch(field, shares, 3 * ordered_triples, crew.committee().f);
  if (!triples || std::ranges::count(triples->wrong, true) > 0) return false;
  for (std::size_t at = 0; at < triples->secrets.size(); at += 3) {
    const auto abc = std::span(triples->secrets).subspan(at, 3);
    if (abc[0] == Element{} || field.mul(abc[0], abc[1]) != abc[2]) return false;
  }
  return true;
}

Finding linear_stock(const Effort& effort) {
  using enum Tactic;
  const std::vector<Attack> faults{{{drop}},
                                   {{garbage}},
                                   {{near_valid}},
                                   {{over_degree}},
                                   {{wrong_factor}},
                                   {{wrong_product}},
                                   {{false_accusation}},
                                   {{near_valid}, {wrong_answer}},
                                   {{false_accusation}, {wrong_answer}, {wrong_opening}},
                                   {{false_accusation}, {wrong_relay}},
                                   {{near_valid, 30, 12}, {split_vote, 30}, {wrong_opening}}};
  Finding finding{Evidence::sampled};
  std::size_t exhausted = 0;
  std::set<std::size_t> noticed;
  const auto all_have_acted = [&] { return noticed.size() == faults.size() && exhausted > 0; };
  for (std::size_t round = 0; round < effort.trials(all_have_acted() ? 3 : 30) * faults.size();
       ++round) {
    for (const std::size_t q : {4U, 7U, 8U, 13U}) {
      const std::size_t f = threshold::tolerated(q);
      const std::uint64_t seed = effort.seed_of(round);
      Conditions c{
          default_prime, q, corrupt_at_random(q, f, seed), faults[round % faults.size()], {}, seed};
      // The first seat is the referee.
      if (round / faults.size() % 3 == 0 && c.corrupt.insert(PartyId(1)).second)
        c.corrupt.erase(std::prev(c.corrupt.end()));
      const Prepared run = prepared_under(c);
      const std::size_t dismissed = run.stocks.begin()->second.crew.dismissed().size();
      const std::string name = name_of(c.attack.front().tactic, tactic_names);
      finding.require(is_right(c, run), fmt::format("{} spoils the stock at q = {}", name, q));
      if (dismissed > 0) noticed.insert(round % faults.size());
      exhausted += dismissed == 2 * f ? 1 : 0;
      ++finding.trials;
    }
  }
  finding.require(noticed.size() == faults.size(), "some attack never got a seat dismissed");
  finding.require(exhausted > 0, "no attack made a committee dismiss f pairs");
  finding.conclude(fmt::format(
      "under targeted attacks at q = 4, 7, 8 and 13, with honest and corrupt referees, all triples "
      "are right and each dismissed pair has a corrupt seat; {} runs dismiss all f pairs; {}",
      exhausted, zero_failure_bound(finding.trials)));
  finding.controls.push_back({"f + 1 corrupt seats", effort.in_some_run(50, [](std::uint64_t seed) {
                                const Conditions more{default_prime,
                                                      7,
                                                      {PartyId(1), PartyId(4), PartyId(7)},
                                                      {{near_valid}, {wrong_opening}},
                                                      {},
                                                      seed};
                                return !is_right(more, prepared_under(more));
                              })});
  return finding;
}

// An owner that puts 2 or 3 on a Boolean wire is left out, wherever the bits are tested.
Finding linear_bits(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const auto leaves_out = [&](Seating seating, Domain domain) {
    const Example example{
        .n = 7,
        .q = seating == Seating::flat ? 7U : 4U,
        .corrupt = {2},
        .attack = {{Tactic::non_bit}},
        .seating = seating,
        .circuit = Example::one_gate(gates::bit_xor(WireId(0), WireId(1)), domain),
        .seed = effort.seed,
        .cmpc = Cmpc::linear};
    const Evaluation e = evaluate(example.scenario());
    return e.faults.empty() && e.report.deviations.by(Tactic::non_bit) > 0 &&
           e.report.blames.contains({PartyId(2), Offence::non_bit}) && !e.output.wires.empty() &&
           e.output.included_count == 1;
  };
  for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat, Seating::committee})
    finding.expect(leaves_out(seating, Domain::bits));
  // The test of a wide input takes several segments, and the schedule has room to repeat f of them.
  const Example wide{.n = 7,
                     .q = 7,
                     .corrupt = {2, 5},
                     .attack = {{Tactic::false_accusation}},
                     .seating = Seating::paper,
                     .circuit = {Domain::bits, {40}, {}, {{WireId(39)}}},
                     .seed = effort.seed,
                     .cmpc = Cmpc::linear};
  const Evaluation slowed = evaluate(wide.scenario());
  finding.expect(slowed.faults.empty() && slowed.report.deviations.total > 0);
  finding.conclude(
      "in each seating an owner of a non-bit is left out; fixed cases, and so no error bound");
  finding.controls.push_back({"no test for bits", !leaves_out(Seating::lean, Domain::field)});
  return finding;
}

// The fewest nonzero values that a nonzero column and its image have between them.
std::size_t least_weight(const Field& field, std::size_t rows, const auto& image_of) {
  std::size_t count = 1;
  for (std::size_t r = 0; r < rows; ++r) count *= field.prime();
  Matrix all(rows, count);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t r = 0, rest = k; r < rows; ++r, rest /= field.prime())
      all[r][k] = {rest % field.prime()};
  }
  const Matrix images = image_of(field, all);
  std::size_t least = 2 * rows;
  for (std::size_t k = 1; k < count; ++k) {
    std::size_t weight = 0;
    for (std::size_t r = 0; r < rows; ++r)
      weight += (all[r][k] != Element{} ? 1U : 0U) + (images[r][k] != Element{} ? 1U : 0U);
    least = std::min(least, weight);
  }
  return least;
}

Finding hyper_invertible(const Effort& /*effort*/) {
  const Field field(11);
  Finding finding{Evidence::exhaustive};
  for (std::size_t rows = 2; rows <= 5; ++rows)
    finding.expect(least_weight(field, rows, hyper_invertible_product) > rows);
  finding.conclude(
      "over F_11, for 2 to 5 seats: any half of the dealt and mixed values fix the rest");
  const auto vandermonde = [](const Field& f, const Matrix& columns) {
    Matrix powers(columns.rows(), columns.rows());
    for (std::size_t r = 0; r < powers.rows(); ++r) {
      Element power{1};
      for (Element& entry : powers[r]) power = f.mul(entry = power, point_of(SeatId(r)));
    }
    return product(f, powers, columns);
  };
  finding.controls.push_back({"a Vandermonde matrix", least_weight(field, 5, vandermonde) <= 5});
  return finding;
}

// Only then does a corrupt seat hold shares of the factors at a degree below f.
Scenario after_one_dismissal(Example example, const Effort& effort) {
  example.attack = {{Tactic::near_valid, 20}};
  const bool found = effort.in_some_run(1000, [&](std::uint64_t seed) {
    example.seed = seed;
    const BlameLog blames = evaluate(example.scenario()).report.blames;
    return std::ranges::count(blames, Offence::bad_sharing, &Blame::offence) == 1;
  });
  ensure(found, "some attack gets just one pair dismissed");
  return example.scenario();
}

// An attack can spoil a segment so that products of its discarded coins show. The exact method
// cannot describe such a view, which is then sampled.
Finding linear_views(const Effort& effort) {
  using enum Seating;
  constexpr Cmpc linear = Cmpc::linear;
  const Example block{.subject = "cmpc", .cmpc = linear};
  const Example whole{.seating = flat, .cmpc = linear};
  const Example placed{.n = 5, .corrupt = {3}, .circuit = three_gates(), .cmpc = linear};
  Example few{
      .n = 6, .corrupt = {2}, .seating = committee, .circuit = three_gates(), .cmpc = linear};
  few.circuit.receivers = {PartyId(6), PartyId(2)};
  const Example seven{.n = 7, .q = 7, .corrupt = {2, 5}, .seating = flat, .cmpc = linear};
  Example bits = whole;
  bits.circuit = Example::one_gate(gates::multiply(WireId(0), WireId(1)), Domain::bits);
  const Names all = every_adversary();
  const Names some = effort.deep ? all : Names{"wrong-share", "bad-dealer"};
  return ViewCheck(Evidence::exact, effort)
      .against(block, some)
      .against(whole, all)
      .against(placed, some)
      .against(few, some)
      .against(seven, some)
      .against(after_one_dismissal(seven, effort), "one pair dismissed of two")
      .against(bits, {"wrong-share"})
      .against(Family{.min_q = 7,
                      .max_q = 8,
                      .seatings = {flat, committee},
                      .max_gates = 3,
                      .cmpc = linear,
                      .private_outputs = true},
               6)
      .rejects(whole, flaws::degree_too_low())
      .rejects(placed, flaws::zero_masks())
      .rejects_another_input("a simulator that is told another product", whole)
      .done();
}

Finding linear_samples(const Effort& effort) {
  const Example e{.corrupt = {3}, .seating = Seating::flat, .prime = 11, .cmpc = Cmpc::linear};

  return ViewCheck(Evidence::sampled, effort)
      .against(e, {"reactive"})
      .rejects(e, flaws::zero_masks())
      .done();
}

}  // namespace

std::vector<Check> linear_checks() {
  using enum Seating;
  constexpr Cmpc linear = Cmpc::linear;
  return {
      proof_of("linear-thresholds", linear_thresholds),
      {"hyper-invertible", hyper_invertible},
      {"linear-stock", linear_stock},

      {"linear-bits", linear_bits},
      outputs_of("linear-cmpc-outputs", {.subject = "cmpc", .max_q = 10, .cmpc = linear}, 150),
      outputs_of("linear-mpc-outputs",
                 {.max_q = 10,
                  .seatings = {lean, flat, committee},
                  .max_gates = 16,
                  .cmpc = linear,
                  .private_outputs = true},
                 300),
      outputs_of("linear-gadget-outputs",
                 {.max_q = 5,
                  .seatings = {paper},
                  .max_gates = 3,
                  .cmpc = linear,
                  .schedules = both_schedules,
                  .private_outputs = true},
                 20),
      testable({"linear-views", linear_views},
               {Judge::exact_views,
                {{.max_q = 5,
                  .seatings = {Seating::lean, Seating::flat, Seating::committee},
                  .max_gates = 3,
                  .cmpc = Cmpc::linear}},
                {"degree-too-low"}}),
      testable({"linear-samples", linear_samples},
               {Judge::sampled_views,
                {{.max_q = 4, .seatings = {Seating::flat}, .max_gates = 1, .cmpc = Cmpc::linear}},
                {"zero-masks"}})};
}

}  // namespace qmpc
