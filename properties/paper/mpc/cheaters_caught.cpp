#include "properties/paper/mpc/statements.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

bool caught(const RunReport& report, std::size_t party, Offence offence) {
  return report.blames.contains({PartyId(party), offence});
}

// Runs the example until the attack has acted as wanted. It must lose in every run.
void loses_and_acts(Finding& finding, const Effort& effort, Example example,
                    const std::function<bool(const Evaluation&)>& has_acted) {
  const bool acted = effort.in_some_run(100, [&](std::uint64_t seed) {
    example.seed = seed;
    const Evaluation e = evaluate(example.scenario());
    ++finding.trials;
    if (!e.faults.empty()) finding.fail(Failure::fault, e.faults.front(), example.scenario());
    return !e.faults.empty() || has_acted(e);
  });
  if (!acted)
    finding.fail(Failure::fault, "an attack does not act as it should", example.scenario());
}

void each_named_adversary_deviates_and_loses(Seating seating, Finding& finding,
                                             const Effort& effort) {
  const Circuit circuit = Example::one_gate(gates::bit_xor(WireId(0), WireId(1)), Domain::bits);
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.attacks_mpc(Network::sync)) continue;

    const Example example{.n = 7,
                          .q = 7,
                          .corrupt = {2, 5},
                          .attack = attack.ploys,
                          .seating = seating,
                          .circuit = circuit};
    loses_and_acts(finding, effort, example, [&](const Evaluation& e) {
      return (e.report.deviations.total > 0) == (attack.name != "none");
    });
  }
}

void each_targeted_tactic_is_caught_for_what_it_is(Finding& finding, const Effort& effort) {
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
  for (const auto& each : cases) {
    loses_and_acts(finding, effort, {.n = 7, .q = 7, .corrupt = {3, 6}, .attack = each.first},
                   [&](const Evaluation& e) { return caught(e.report, 3, each.second); });
  }
}

// It wrongs up to f + 1 seats. With f it keeps enough approvals, and with more it is disqualified.
void a_near_valid_dealer_who_answers_is_bound_to_its_secret_or_left_out(Finding& finding,
                                                                        const Effort& effort) {
  std::set<bool> bound;
  for (std::size_t k = 0; k < (bound.size() == 2 ? 16 : 200); ++k) {
    const Scenario scenario =
        Example{.corrupt = {1}, .attack = {{Tactic::near_valid}}, .seed = effort.seed_of(k)}
            .scenario();
    const Evaluation e = evaluate(scenario);
    finding.expect(e.report.deviations.by(Tactic::near_valid) > 0U);
    finding.expect(e.faults.empty());
    const bool included = e.ideal.included.contains(PartyId(1));
    std::vector<Values> expected = scenario.inputs;
    if (!included) expected.front() = Values(1);
    finding.expect(e.ideal.effective_inputs == expected);
    bound.insert(included);
  }
  finding.expect(bound.size() == 2U);
}

void a_non_bit_becomes_the_default_and_reveals_nothing(Seating seating, Finding& finding,
                                                       const Effort& effort) {
  // With a = 2 or 3 let through, a AND b would be no bit and would show b.
  const Circuit both = Example::one_gate(gates::multiply(WireId(0), WireId(1)), Domain::bits);

  Scenario scenario = Example{.corrupt = {1},
                              .attack = {{Tactic::non_bit}},
                              .seating = seating,
                              .circuit = both,
                              .seed = effort.seed}
                          .scenario();
  scenario.inputs = {Values{Element{1}}, Values{Element{1}}};
  const Evaluation checked = evaluate(scenario);
  finding.expect(checked.faults.empty());
  finding.expect(caught(checked.report, 1, Offence::non_bit));
  finding.expect(checked.output.wires == Values{Element{0}});
  finding.expect(checked.output.included_count == 1U);

  scenario.circuit.domain = Domain::field;
  finding.controls.push_back({"no test for bits, " + name_of(seating, seating_names),
                              evaluate(scenario).output.wires == Values{Element{3}}});
}

void a_passive_adversary_changes_nothing_and_is_not_blamed(Finding& finding, const Effort& effort) {
  const Scenario scenario =
      Example{
          .n = 9, .corrupt = {2, 7}, .circuit = *builtin_circuit("product", 9), .seed = effort.seed}
          .scenario();
  const Evaluation e = evaluate(scenario);
  Element product{1};
  for (const Values& input : scenario.inputs) product = spec::Zp().mul(product, input[0]);
  finding.expect(e.output.wires == Values{product});
  finding.expect(e.output.included_count == 9U);
  finding.expect(e.report.blames.empty());
}

// P_1 owns an input and P_6 none.
void a_party_in_no_quorum_learns_the_output(Finding& finding) {
  const Quorums quorums(6, Roster{PartyId(2), PartyId(3), PartyId(4), PartyId(5)});
  finding.expect(
      evaluate(Example{.n = 6, .corrupt = {}}.scenario(), {.quorums = &quorums}).faults.empty());
}

void a_wire_with_large_fan_out_overloads_no_quorum(Finding& finding, const Effort& effort) {
  constexpr std::size_t n = 128;
  Circuit star{
      Domain::field, {1}, std::vector<Gate>(2 * n, gates::copy(WireId(0))), {{WireId(2 * n)}}};
  const Evaluation e =
      evaluate(Example{.n = n, .corrupt = {}, .circuit = star, .seed = effort.seed}.scenario());
  finding.expect(e.faults.empty());
  // Were Q_1 in all 256 gadgets, its members would send over ten times the mean.
  finding.expect(real(e.report.cost.elements_max) < 3 * e.report.cost.elements_mean);
}

void each_asynchronous_adversary_acts_and_loses(Finding& finding, const Effort& effort) {
  const Circuit circuit = Example::one_gate(gates::bit_xor(WireId(0), WireId(1)), Domain::bits);
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.attacks_mpc(Network::async)) continue;
    const Example example{.n = 9,
                          .q = 9,
                          .corrupt = {2},
                          .attack = attack.ploys,
                          .circuit = circuit,
                          .network = Network::async};
    loses_and_acts(finding, effort, example, [&](const Evaluation& e) {
      if (attack.name == "non-bit")
        return caught(e.report, 2, Offence::non_bit) && !e.ideal.included.contains(PartyId(2));
      // Only Thresh-Count by itself has outside events.
      return e.report.deviations.any() ==
             (attack.name != "none" && !attack.name.ends_with("-flags"));
    });
  }
}

void cheaters_lose_in_gadgets(Finding& finding, const Effort& effort) {
  for (const Seating seating : {Seating::paper, Seating::lean})
    cheaters_lose(seating, finding, effort);
}

}  // namespace

void cheaters_lose(Seating seating, Finding& finding, const Effort& effort) {
  each_named_adversary_deviates_and_loses(seating, finding, effort);
  a_non_bit_becomes_the_default_and_reveals_nothing(seating, finding, effort);
}

const Check cheaters_caught_check = cases_of(
    "cheaters-caught",
    "every named adversary acts and loses, and each targeted lie is blamed for what it is",
    {cheaters_lose_in_gadgets, each_targeted_tactic_is_caught_for_what_it_is,
     a_near_valid_dealer_who_answers_is_bound_to_its_secret_or_left_out,
     a_passive_adversary_changes_nothing_and_is_not_blamed, a_party_in_no_quorum_learns_the_output,
     a_wire_with_large_fan_out_overloads_no_quorum, each_asynchronous_adversary_acts_and_loses});

}  // namespace qmpc
