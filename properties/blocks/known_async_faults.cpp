#include "impl/blocks/async/coin.hpp"
#include "impl/blocks/async/one_step_aba.hpp"
#include "impl/blocks/async/reliable_broadcast.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

// The asynchronous kinds of fault that other libraries have shipped.

void bracha_holds_away_from_three_f_plus_one(Finding& finding) {
  // The sender splits the honest seats 2 and 2, and backs both halves. At f = 2 three echoes are
  // enough, as they would be with a threshold of 2f + 1, and honest seats get ready for both
  // values.
  for (const std::size_t f : {1U, 2U}) {
    std::set<Bytes> readied;
    const Conditions conditions{default_prime, 5, {PartyId(1)}, {}, {}, 1, Network::async};
    run_seats(
        conditions,
        [&](const Channel& me, AsyncToolbox& tools) {
          if (me.id() != SeatId(0)) tools.broadcast(me, {5, f}, SeatId(0), {tag_of<Relay>, 0, 3});
          for (std::uint32_t s = 1; me.id() == SeatId(0) && s < 5; ++s) {
            const Payload value = encode(Relay{{}, {s % 2}});
            for (const Payload& step : {encode(Announcement{value}), encode(BrachaEcho{value}),
                                        encode(BrachaReady{value})})
              me.send(SeatId(s), step);
          }
        },
        [&](Round, const Envelope& e) {
          if (e.from != PartyId(1) && e.payload.tag() == tag_of<BrachaReady>)
            readied.insert(e.payload.to_bytes());
        });
    if (f == 1) finding.expect(readied.empty());
    if (f == 2) finding.controls.push_back({"a threshold of 2f + 1 at q = 5", readied.size() == 2});
  }
}

void agreement_ends_though_the_adversary_steers_by_the_coin(Finding& finding,
                                                            const Effort& effort) {
  std::size_t steered = 0;
  for (std::size_t run = 0; run < (steered > 0 ? 40 : 1000); ++run) {
    const Scenario s =
        async_example("ba", 5, attack_named("steer-coin"), effort.seed_of(run)).scenario();
    // The corrupt seat sends its victim ballots only once it has seen a coin.
    const Checked checked =
        check(s, {.tap = [&](Round, const Envelope& e) {
                if (e.from == PartyId(4) && e.to == PartyId(1) && e.payload.tag() == tag_of<Ballot>)
                  ++steered;
              }});
    finding.expect(checked.faults.empty());
  }
  finding.expect(steered > 0U);
}

void a_slow_party_that_gets_whole_rounds_at_once_agrees_and_is_not_blamed(Finding& finding,
                                                                          const Effort& effort) {
  std::size_t later_rounds = 0;
  for (std::size_t run = 0; run < (later_rounds > 0 ? 40 : 1000); ++run) {
    const Attack attack{{Tactic::isolate}, {Tactic::partition}, {Tactic::lifo, 50}};
    const Scenario s = async_example("ba", 5, attack, effort.seed_of(run)).scenario();
    const Checked checked = check(s, {.tap = [&](Round, const Envelope& e) {
                                    later_rounds += e.payload.tag() == tag_of<Entered> ? 1U : 0U;
                                  }});
    finding.expect(checked.faults.empty() && checked.report.blames.empty());
  }
  finding.expect(later_rounds > 0U);
}

void coins_of_two_instances_stay_independent_under_replay(Finding& finding, const Effort& effort) {
  std::map<std::pair<bool, bool>, std::size_t> pairs;
  std::size_t replayed = 0;
  for (std::size_t run = 0; run < 400; ++run) {
    const Conditions conditions{default_prime,
                                5,
                                {PartyId(5)},
                                {{Tactic::replay, 50}, {Tactic::cross_replay, 50}},
                                {},
                                effort.seed_of(run),
                                Network::async};
    std::array<std::optional<bool>, 2> bits;
    const RunReport report = run_seats(conditions, [&](const Channel& me, AsyncToolbox& tools) {
      for (std::size_t k = 0; k < 2; ++k) {
        Coin& coin = me.make<Coin>(me.child(k), tools, Committee{5, 1});
        if (me.id() == SeatId(0))
          coin.value.then([&coin, &bit = bits.at(k)] { bit = coin.value.get(); });
      }
    });
    finding.expect(conduct_faults(conditions, report).empty());
    replayed += report.deviations.total;
    ++pairs[{bits[0].value(), bits[1].value()}];
  }
  finding.expect(replayed > 0U);
  finding.expect(pairs.size() == 4U);
  // Independence makes the two products about equal; one coin used twice would make the first 0.
  // The limits are six standard deviations away.
  const auto ratio = real(pairs[{false, true}] * pairs[{true, false}]) /
                     real(pairs[{false, false}] * pairs[{true, true}]);
  finding.expect(ratio > 0.25 && ratio < 4);
}

struct OneStepRun {
  std::set<std::uint32_t> tags;  // The kinds of message that honest seats send.
  bool attacked;
};

// The first `ones` of nine seats propose 1.
OneStepRun one_step_run(Finding& finding, std::size_t ones, const Attack& attack,
                        std::uint64_t seed) {
  constexpr std::size_t q = 9;
  const Conditions conditions{default_prime, q, {PartyId(q)}, attack, {}, seed, Network::async};
  std::set<std::uint32_t> tags;
  std::vector<bool> decisions;
  const RunReport report = run_seats(
      conditions,
      [&](const Channel& me, AsyncToolbox& tools) {
        AsyncAgreement& aba = tools.aba(me, Committee::of_quorum(q, Network::async));
        if (me.id() != SeatId(q - 1))
          aba.decision.then([&] { decisions.push_back(aba.decision.get()); });
        aba.propose(me.id().value() < ones);
      },
      [&](Round, const Envelope& e) {
        if (e.from != PartyId(q)) tags.insert(e.payload.tag());
      });

  finding.expect(decisions == (std::vector(q - 1, ones == q - 1 || decisions.at(0))));
  return {tags, report.deviations.any()};
}

void needs_one_exchange_when_the_honest_seats_are_unanimous(Finding& finding,
                                                            const Effort& effort) {
  for (const Attack& attack : {Attack{}, Attack{{Tactic::alter}}}) {
    finding.expect(effort.in_some_run(100, [&](std::uint64_t seed) {
      const OneStepRun run = one_step_run(finding, 8, attack, seed);
      finding.expect(run.tags == std::set{tag_of<Proposal>, tag_of<Decided>});
      return run.attacked == !attack.empty();
    }));
  }
}

void falls_back_on_the_full_agreement_when_they_are_split(Finding& finding, const Effort& effort) {
  finding.expect(effort.in_some_run(100, [&](std::uint64_t seed) {
    const OneStepRun run = one_step_run(finding, 4, attack_named("split-votes"), seed);
    return run.attacked && run.tags.contains(tag_of<Ballot>);
  }));
}

void needs_no_coin_when_inputs_are_unanimous(Finding& finding, const Effort& effort) {
  std::size_t elements = 0;
  std::size_t ones = 0;
  const Conditions conditions{
      default_prime, 5, {PartyId(5)}, attack_named("split-votes"), {}, effort.seed, Network::async};
  run_seats(
      conditions,
      [&](const Channel& me, AsyncToolbox& tools) {
        AsyncAgreement& aba = tools.aba(me, {5, 1});
        if (me.id() != SeatId(4)) aba.decision.then([&] { ones += aba.decision.get() ? 1U : 0U; });
        aba.propose(me.id() != SeatId(4));
      },
      [&](Round, const Envelope& e) { elements += e.payload.elements().size(); });
  finding.expect(ones == 4U);
  finding.expect(elements == 0U);
}

void rounds_far_ahead_do_not_hold_a_slow_party_up(Finding& finding, const Effort& effort) {
  const Attack attack{{Tactic::future_rounds}, {Tactic::isolate}, {Tactic::partition}};
  const Checked checked = check(async_example("ba", 5, attack, effort.seed).scenario());
  finding.expect(checked.faults.empty() && checked.report.deviations.by(Tactic::future_rounds) > 0);
}

}  // namespace

const Check known_async_faults_check = cases_of(
    "known-async-faults",
    "the asynchronous kinds of fault that other libraries have shipped, and when ABA needs no "
    "coin",
    {bracha_holds_away_from_three_f_plus_one,
     agreement_ends_though_the_adversary_steers_by_the_coin,
     a_slow_party_that_gets_whole_rounds_at_once_agrees_and_is_not_blamed,
     coins_of_two_instances_stay_independent_under_replay,
     needs_one_exchange_when_the_honest_seats_are_unanimous,
     falls_back_on_the_full_agreement_when_they_are_split, needs_no_coin_when_inputs_are_unanimous,
     rounds_far_ahead_do_not_hold_a_slow_party_up});

}  // namespace qmpc
