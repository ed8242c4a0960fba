#include "impl/paper/quorums/sizing.hpp"
#include "properties/paper/mpc/statements.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

Finding mpc_views(const Effort& effort) {
  const Example e{.n = 5, .corrupt = {3}, .circuit = three_gates()};

  const Example fewer_corrupt{
      .n = 7, .q = 7, .circuit = Example::one_gate(gates::add(WireId(0), WireId(1)))};
  return ViewCheck(Evidence::exact, effort)
      .against(e, effort.deep ? every_adversary() : Names{"random", "bad-dealer", "wrong-product"})
      .against(Example{}, every_adversary())
      .against(fewer_corrupt, {"wrong-share"})
      .against(Family{.max_q = 4, .max_gates = 3}, 3)
      .rejects(Example{.circuit = three_gates()}, flaws::one_mask_for_all_gates())
      .done();
}

Finding wider_mpc_views(const Effort& effort) {
  ViewCheck check(Evidence::exact, effort);
  const Attack& random = attack_named("random");
  Example seated{.attack = random, .seating = Seating::paper};
  if (!effort.deep) seated.circuit = Example::one_gate(gates::add(WireId(0), WireId(1)));
  check.against(check.scenario_of(seated), "the paper's seating");

  // Each quorum still has one corrupt seat, but the adversary sees into all of them together.
  const Example many{.n = 9, .corrupt = {3, 5, 8}, .attack = random, .circuit = three_gates()};
  check.against(check.scenario_of(many), "three corrupt parties");

  Scenario chosen = check.scenario_of({.attack = random});
  const Element minus_one{default_prime - 1};
  for (const auto& [a, b] :
       {std::pair(Element{}, Element{}), {{}, {1}}, {{1}, {}}, {minus_one, minus_one}}) {
    chosen.inputs = {{a}, {b}};
    check.against(chosen, fmt::format("inputs {} and {}", a.residue, b.residue));
  }
  return check.rejects(many, flaws::one_mask_for_all_gates()).done();
}

Finding mpc_samples(const Effort& effort) {
  Example e{.corrupt = {3}, .prime = 5, .circuit = three_gates()};
  e.circuit.gates.pop_back();
  e.circuit.outputs = {{WireId(4)}};
  const Field field(5);
  return ViewCheck(Evidence::sampled, effort)
      .against(e, {"reactive"})
      .rejects(e, flaws::one_mask_for_all_gates())
      .rejects(unrefreshed, 5, flaws::opened_product(field, {2}, {3}, false),
               flaws::opened_product_simulator(field, {1}))
      .done();
}

// Two pairs of like instances, each pair in step, so that a replayed message fits where it lands.
Finding composition(const Effort& effort) {
  const std::vector<std::string> subjects{"gen-rand", "gen-rand", "gadget", "gadget", "input"};
  const Example e{.subject = "gen-rand"};
  ViewCheck check(Evidence::exact, effort);
  const Worlds twice(check.scenario_of(e), {"gen-rand", "gen-rand"});
  return check.against(e, {"replay", "random"}, subjects)
      .rejects(twice, flaws::one_mask_for_all_gates())
      .done();
}

// Where the adversary has an input to choose, the two runs could differ and both be right. So it
// then only stays silent, which means the same in both.
bool same_with_stand_in(Scenario scenario, Ideal part, bool spoil) {
  const PartySet& corrupt = scenario.conditions.corrupt;
  const bool has_input = part == Ideal::ba || corrupt.begin()->value() <= scenario.inputs.size();
  if (has_input) scenario.conditions.attack = {{Tactic::drop}};
  const Checked real = check(scenario);
  scenario.conditions.idealised.insert(part);
  if (spoil) ++scenario.conditions.seed;
  const Checked hybrid = check(scenario);
  return real.faults.empty() && hybrid.faults.empty() && real.outputs == hybrid.outputs;
}

Finding stand_ins(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const std::array<std::pair<const char*, Ideal>, 3> parts{
      {{"broadcast", Ideal::ba}, {"vss-share", Ideal::vss}, {"cmpc", Ideal::cmpc}}};
  for (const auto& entry : parts) {
    const std::string subject = entry.first;
    const auto agree = [&](bool spoil) {
      return search({subject}, effort.trials(100), effort.seed,
                    [&](const Scenario& s) { return same_with_stand_in(s, entry.second, spoil); });
    };
    const Search sound = agree(false);
    finding.trials += sound.trials;
    if (sound.counterexample)
      finding.fail(Failure::fault,
                   "the stand-in and the real protocol give different outputs in " + subject,
                   sound.counterexample);
    finding.controls.push_back(
        {subject + " among other parties", agree(true).counterexample.has_value()});
  }
  finding.conclude("the stand-ins for ba, vss and cmpc give the real protocols' outputs; " +
                   zero_failure_bound(finding.trials));
  return finding;
}

Demonstration gate_numbering(const Effort& effort) {
  constexpr std::size_t n = 6;
  const Evaluation run = evaluate(Example{.n = n,
                                          .attack = attack_named("random"),
                                          .circuit = *builtin_circuit("auction", 2),
                                          .seed = effort.seed}
                                      .scenario());
  std::size_t homeless = 0;
  std::size_t missing = 0;
  bool in_range = true;
  for (std::size_t i = 1; i <= run.gadgets; ++i) {
    if (i % n == 0) ++homeless;
    in_range = in_range && Layout().quorum_of_gate(i, n) >= QuorumId(1) &&
               Layout().quorum_of_gate(i, n) <= QuorumId(n);
  }
  for (std::size_t child = 2; child <= 2 * n + 1; ++child) missing += child > n ? 1 : 0;
  return {homeless > 0 && missing > 0,
          fmt::format(
              "with n = {}, {} of {} gates go to Q_0, and the output goes to {} quorums past Q_n",
              n, homeless, run.gadgets, missing),
          in_range && run.faults.empty(),
          "with ((i - 1) mod n) + 1 and a guarded tree, that circuit runs under attack"};
}

Demonstration not_perfect(const Effort& effort) {
  Scenario s = Example{.subject = "input", .corrupt = {3, 4}, .seed = effort.seed}.scenario();
  s.corrupt_seats = 2;
  const Field field;
  spec::Shares shares;
  const Checked run = check(s, {.tap = [&](Round, const Envelope& e) {
                              const auto deal = decode<Deal>(field, e.payload);
                              if (deal && !s.conditions.honest(e.to))
                                shares[e.receiver] = {deal->coefficients.front()};
                            }});
  const Element masked = run.outputs.begin()->second.at(1);
  const bool learned =
      field.sub(masked, spec::Seats{{}, 4, 1, {}}.secret(shares)) == s.inputs[0][0];
  // With q = c log n, the chance of a bad quorum falls only as a power of n.
  const auto chance = [](unsigned log_n) {
    const std::size_t n = std::size_t{1} << log_n;
    return real(bad_quorum_chance({n, n / 10}, 6 * log_n + 1));
  };
  const auto power = [&](unsigned log_n) { return -std::log2(chance(log_n)) / log_n; };
  return {
      learned && power(30) <= power(10),
      fmt::format(
          "a bad input quorum reconstructs the input; with t = n/10 and q = 6 log n + 1, a given "
          "quorum is bad with chance n^-{:.1f} at n = 2^10, and still n^-{:.1f} at n = 2^30",
          power(10), power(30)),
      compare_worlds(Worlds(Example{.subject = "input", .seed = effort.seed}.scenario()), effort)
          .same(),
      "security is perfect given good quorums, and overall has an error of 1/poly(n)"};
}

}  // namespace

const Check mpc_views_check = testable(
    {"mpc-views", mpc_views},
    {Judge::exact_views, {{.max_q = 4, .max_gates = 3}}, {"zero-masks", "one-mask-for-all-gates"}});
const Check wider_mpc_views_check =
    testable({"wider-mpc-views", wider_mpc_views},
             {Judge::exact_views,
              {{.max_q = 4, .seatings = {Seating::paper}, .max_gates = 1}},
              {"zero-masks"}});
const Check large_views_check =
    relations_of("large-views",
                 {{with_large_circuits({.max_q = 5}), 20},
                  {with_large_circuits({.min_q = 7, .max_q = 8}), 3},
                  {with_large_circuits({.max_q = 4, .seatings = {Seating::paper}}), 1},
                  {{.min_q = 7, .max_q = 10, .max_gates = 3}, 20}},
                 {"one-mask-for-two-gates", "one-mask-for-two-wires"});
const Check async_large_views_check = relations_of(
    "async-large-views",
    {{async_family("mpc", 9, 10, 3), 26}, {with_large_circuits(async_family("mpc", 9, 9)), 2}},
    {"one-mask-for-two-wires"});
const Check mpc_outputs_check =
    outputs_of("mpc-outputs", {"mpc", 4, 6, {Seating::paper, Seating::lean}}, 200);
const Check async_mpc_outputs_check = async_outputs("async-mpc-outputs", "mpc", 9, 200);
const Check composition_check{"composition", composition};
const Check hybrid_outputs_check = outputs_of(
    "hybrid-outputs", {.seatings = {Seating::paper, Seating::lean}, .hybrids = true}, 100);
const Erratum not_perfect_erratum{"not-perfect",
                                  "Abstract and Table 1",
                                  not_perfect,
                                  8,
                                  Kind::error,
                                  5,
                                  "Security is neither perfect nor within a negligible error"};

Claim theorem_3() {
  return Claim("theorem-3", "Straight-line perfect security gives UC security")
      .unchecked("a perfect, straight-line, black-box simulation gives UC security",
                 "a theorem of Kushilevitz, Lindell and Rabin");
}

Claim lemma_6() {
  return secure_synchronously({"lemma-6", "Protocol 1 is secure"},
                              "synchronously, Protocol 1 always ends with the function's value, "
                              "given good quorums, and blames no honest party",
                              "protocol_1_secure",
                              {receive_rule_erratum, decoder_as_circuit_erratum})
      .checked(the_code_itself, "given good quorums",
               {mpc_outputs_check, hybrid_outputs_check, mpc_views_check, wider_mpc_views_check,
                large_views_check},
               {dummy_simulators_erratum})
      .checked("asynchronously, the protocol computes the function, given good quorums", "",
               {async_mpc_outputs_check})
      .checked(
          "asynchronously, the adversary's view of a whole run can be simulated, given good "
          "quorums",
          "the coins are held fixed", {async_mpc_views_check, async_large_views_check},
          {dummy_simulators_erratum})
      .with(asynchronously_composable())
      .unchecked("it is perfectly secure with the quorums that it builds",
                 "a bad quorum breaks it, and has a chance of 1/poly(n)", {}, {not_perfect_erratum})
      .supported_by(
          {composition_check,
           testable({"mpc-samples", mpc_samples},
                    {Judge::sampled_views, {{.max_q = 4, .max_gates = 2}}, {"zero-masks"}}),
           {"stand-ins", stand_ins},
           outputs_of("async-hybrid-outputs",
                      {.min_q = 9,
                       .max_q = 10,
                       .max_gates = 3,
                       .hybrids = true,
                       .network = Network::async},
                      40),
           cheaters_caught_check})
      .erratum({"gate-numbering", "Protocol 1, steps 1 and 5", gate_numbering, 3, Kind::typo})
      .erratum(not_perfect_erratum);
}

}  // namespace qmpc
