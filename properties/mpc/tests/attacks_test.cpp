#include "impl/circuits/builtins.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

bool caught(const RunReport& report, std::size_t party, Offence offence) {
  return report.blames.contains({PartyId(party), offence});
}

TEST(Attacks, EachNamedAdversaryDeviatesAndLosesInEachSeating) {
  const Circuit circuit = Example::one_gate(gates::bit_xor(WireId(0), WireId(1)), Domain::bits);
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.attacks_mpc(Network::sync)) continue;
    for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat}) {
      const Example example{.n = 7,
                            .q = 7,
                            .corrupt = {2, 5},
                            .attack = attack.moves,
                            .seating = seating,
                            .circuit = circuit};
      const Evaluation e = evaluate(example.scenario());
      EXPECT_TRUE(e.faults.empty()) << attack.name;
      EXPECT_EQ(e.report.deviations.total > 0, attack.name != "none") << attack.name;
    }
  }
}

TEST(Attacks, EachTargetedTacticIsCaughtForWhatItIs) {
  const std::vector<std::pair<Attack, Offence>> cases{
      {{{Tactic::drop}}, Offence::silence},
      {{{Tactic::garbage}}, Offence::malformed},
      {{{Tactic::over_degree}}, Offence::bad_sharing},
      {{{Tactic::near_valid}, {Tactic::wrong_answer}}, Offence::bad_sharing},
      {{{Tactic::false_complaint}}, Offence::false_complaint},
      {{{Tactic::false_accusation}}, Offence::false_complaint},
      {{{Tactic::wrong_factor}}, Offence::wrong_input},
      {{{Tactic::wrong_product}}, Offence::wrong_product},
      {{{Tactic::wrong_border}}, Offence::wrong_input},
      {{{Tactic::wrong_opening}}, Offence::wrong_share},
      {{{Tactic::wrong_relay}}, Offence::dissent}};
  for (const auto& [attack, offence] : cases) {
    const Evaluation e =
        evaluate(Example{.n = 7, .q = 7, .corrupt = {3, 6}, .attack = attack}.scenario());
    const auto name = tactic_names.at(static_cast<std::size_t>(attack.back().tactic));
    EXPECT_TRUE(e.faults.empty()) << name;
    EXPECT_TRUE(caught(e.report, 3, offence)) << name;
  }
}

// It wrongs up to f + 1 seats. With f it keeps enough approvals, and with more it is disqualified.
TEST(Attacks, ANearValidDealerWhoAnswersIsBoundToItsSecretOrLeftOut) {
  std::set<bool> bound;
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    const Scenario scenario =
        Example{.corrupt = {1}, .attack = {{Tactic::near_valid}}, .seed = seed}.scenario();
    const Evaluation e = evaluate(scenario);
    EXPECT_GT(e.report.deviations.by(Tactic::near_valid), 0U);
    EXPECT_TRUE(e.faults.empty());
    const bool included = e.ideal.included.contains(PartyId(1));
    std::vector<Values> expected = scenario.inputs;
    if (!included) expected.front() = Values(1);
    EXPECT_EQ(e.ideal.effective_inputs, expected);
    bound.insert(included);
  }
  EXPECT_EQ(bound.size(), 2U);
}

TEST(Attacks, ANonBitBecomesTheDefaultAndRevealsNothing) {
  // With a = 2 or 3 let through, a AND b would be no bit and would show b.
  const Circuit both = Example::one_gate(gates::multiply(WireId(0), WireId(1)), Domain::bits);
  for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat}) {
    Scenario scenario =
        Example{.corrupt = {1}, .attack = {{Tactic::non_bit}}, .seating = seating, .circuit = both}
            .scenario();
    scenario.inputs = {elements({1}), elements({1})};
    const Evaluation checked = evaluate(scenario);
    EXPECT_TRUE(checked.faults.empty());
    EXPECT_TRUE(caught(checked.report, 1, Offence::non_bit));
    EXPECT_EQ(checked.output.wires, elements({0}));
    EXPECT_EQ(checked.output.included_count, 1U);

    scenario.circuit.domain = Domain::field;
    EXPECT_EQ(evaluate(scenario).output.wires, elements({3}));
  }
}

TEST(Mpc, APassiveAdversaryChangesNothingAndIsNotBlamed) {
  const Scenario scenario =
      Example{.n = 9, .corrupt = {2, 7}, .circuit = *builtin_circuit("product", 9)}.scenario();
  const Evaluation e = evaluate(scenario);
  Element product{1};
  for (const Values& input : scenario.inputs) product = spec::Zp().mul(product, input[0]);
  EXPECT_EQ(e.output.wires, Values{product});
  EXPECT_EQ(e.output.included_count, 9U);
  EXPECT_TRUE(e.report.blames.empty());
}

TEST(Mpc, APartyInNoQuorumLearnsTheOutput) {
  const Scenario scenario = Example{.n = 6, .corrupt = {}}.scenario();
  const Quorums quorums(6, Roster{PartyId(2), PartyId(3), PartyId(4), PartyId(5)});
  World world(scenario.conditions, {});
  const MpcSetup setup(scenario.circuit, 6, Seating::lean, quorums, world.tools());
  std::map<PartyId, PartyResult> results;
  world.run([&](Party& p) {
    return setup.play(p, world.tools(), scenario.input_of(p.id()), results[p.id()]);
  });
  const Values product{spec::Zp().mul(scenario.inputs[0][0], scenario.inputs[1][0])};
  EXPECT_EQ(results[PartyId(1)].output, (PartyOutput{product, true, 2}));
  EXPECT_EQ(results[PartyId(6)].output, (PartyOutput{product, false, 2}));
}

TEST(Mpc, AWireWithLargeFanOutOverloadsNoQuorum) {
  constexpr std::size_t n = 128;
  Circuit star{
      Domain::field, {1}, std::vector<Gate>(2 * n, gates::copy(WireId(0))), {{WireId(2 * n)}}};
  const Evaluation e = evaluate(Example{.n = n, .corrupt = {}, .circuit = star}.scenario());
  EXPECT_TRUE(e.faults.empty());
  // Were Q_1 in all 256 gadgets, its members would send over ten times the mean.
  EXPECT_LT(static_cast<double>(e.report.cost.elements_max), 3 * e.report.cost.elements_mean);
}

TEST(Mpc, TrafficToTheTrustedPartyIsNotCounted) {
  Scenario scenario = Example{.subject = "gen-rand"}.scenario();
  EXPECT_GT(check(scenario).report.cost.messages_total, 0U);
  scenario.conditions.idealised.insert(Ideal::vss);
  EXPECT_EQ(check(scenario).report.cost.messages_total, 0U);
}

TEST(Mpc, TheMeterCountsWhatAnOpeningSends) {
  const Cost cost = check(Example{.subject = "vss-reconst"}.scenario()).report.cost;
  const std::size_t bytes = 3 * (Envelope::header_bytes + Payload::header_bytes + 8 + 1);
  EXPECT_EQ(cost, (Cost{3, 3, bytes, bytes, 3, 3, 9, 1, 3, 6, 6}));
}

}  // namespace
}  // namespace qmpc
