#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "properties/blocks/checks.hpp"
#include "runs/trials/stages.hpp"

namespace qmpc {
namespace {

Task<> deliver_one(Seat& me, Committee committee, std::set<Bytes>& delivered) {
  Toolbox tools;
  const std::vector<SeatId> senders{SeatId(0)};
  const Topic topic{tag_of<Relay>, 0, 4};
  const auto values = co_await broadcast(me, tools, committee, senders, Payload(), topic);
  delivered.insert(values.front().to_bytes());
}

// Kinds of fault that other libraries have shipped.

Task<> take_rows(Seat& me, std::vector<std::optional<Rows>>& rows) {
  Toolbox tools;
  const Sharing sharing{Committee::of_quorum(4), {{SeatId(0)}}};
  const std::vector<Bivariate> none;
  const Dealt dealt = co_await tools.vss_share(me, sharing, none);
  rows.push_back(dealt.front());
}

void a_dealer_with_consistent_rows_of_too_high_a_degree_is_disqualified(Finding& finding) {
  const Field field(7);
  for (const std::size_t degree : {1U, 2U}) {
    const std::vector<Bivariate> s{{degree + 1, Values((degree + 1) * (degree + 1), Element{1})}};
    std::vector<std::optional<Rows>> rows;
    const BlameLog blames =
        ScriptedRun(field, 4, {PartyId(1)}, [&](Round now, auto, auto& out) {
          for (std::size_t seat = 1; now == 0 && seat < 4; ++seat) {
            out.push_back(ScriptedRun::message(
                0, seat,
                encode(Deal{Rows::dealt_to(field, SeatId(seat), degree, s).coefficients()})));
          }
        }).run([&](Seat& me) { return take_rows(me, rows); });
    finding.expect(std::ranges::count_if(rows, [](const auto& r) { return r.has_value(); }) ==
                   (degree == 1 ? 3 : 0));
    finding.expect(blames.contains({PartyId(1), Offence::bad_sharing}) == (degree == 2));
  }
}

// Tells the two halves different values, and then backs each half in all that it says.
void split_and_back(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) {
  for (std::uint32_t s = 1; now == 0 && s < 5; ++s) {
    out.push_back(ScriptedRun::message(0, s, encode(Announcement{encode(Relay{{}, {s % 2}})})));
  }
  for (const Envelope& e : seen)
    out.push_back(ScriptedRun::message(0, e.sender.value(), e.payload));
}

void thresholds_also_hold_away_from_three_f_plus_one(Finding& finding) {
  const Field field;
  const auto values_delivered = [&](const Committee& committee) {
    std::set<Bytes> delivered;
    ScriptedRun(field, 5, {PartyId(1)}, split_and_back).run([&](Seat& me) {
      return deliver_one(me, committee, delivered);
    });
    return delivered.size();
  };
  finding.expect(values_delivered(Committee::of_quorum(5)) == 1U);
  finding.controls.push_back({"a threshold of 2f + 1 at q = 5", values_delivered({5, 2}) == 2});
}

void messages_of_a_finished_round_are_not_heard_in_the_next(Finding& finding) {
  const Field field;
  std::set<Bytes> delivered;
  std::vector<Envelope> late;
  const BlameLog blames =
      ScriptedRun(field, 5, {PartyId(1)}, [&](Round now, auto seen, auto& out) {
        out = std::exchange(late, {});
        split_and_back(now, seen, late);
      }).run([&](Seat& me) { return deliver_one(me, Committee::of_quorum(5), delivered); });
  finding.expect(delivered == std::set<Bytes>{Bytes()});
  finding.expect(blames ==
                 (BlameLog{{PartyId(1), Offence::silence}, {PartyId(1), Offence::malformed}}));
}

void messages_replayed_between_instances_are_ignored_and_masks_stay_independent(
    Finding& finding, const Effort& effort) {
  std::set<std::pair<Element, Element>> pairs;
  std::size_t replayed = 0;
  // Independent masks leave out one of the 25 pairs with a chance below 10^-9.
  for (std::size_t run = 0; run < 600; ++run) {
    const Scenario s =
        Example{.attack = {{Tactic::cross_replay}}, .prime = 5, .seed = effort.seed_of(run)}
            .scenario();
    const std::array trials{GenRandTrial(s, 0), GenRandTrial(s, 1)};
    std::array<Outputs, 2> outputs;
    World world(s.conditions, {});
    const RunReport report = world.run([&](Party& party) -> Task<> {
      for (std::size_t k = 0; k < 2; ++k)
        co_await trials.at(k).play(party, world.tools(), outputs.at(k));
    });
    replayed += report.deviations.by(Tactic::cross_replay);
    for (std::size_t k = 0; k < 2; ++k)
      finding.expect(outputs.at(k) == trials.at(k).allowed(outputs.at(k)));
    pairs.emplace(outputs[0].begin()->second[0], outputs[1].begin()->second[0]);
  }
  finding.expect(replayed > 300U);
  finding.expect(pairs.size() == 25U);
}

void no_share_lies_at_zero_or_at_a_point_twice(Finding& finding) {
  const auto accepted = [](const std::vector<std::uint64_t>& integers) {
    try {
      return Points(Field(7), integers).size() == integers.size();
    } catch (const InputError&) {
      return false;
    }
  };
  finding.expect(accepted({1, 2, 6}));
  finding.expect(!accepted({0, 2}) && !accepted({1, 1, 3}) && !accepted({1, 8}) && !accepted({7}));
}

Task<> hear_broadcast(Seat& me, std::size_t limit, std::vector<Payload>& delivered) {
  Toolbox tools;
  const std::vector<SeatId> senders{SeatId(0)};
  const Topic topic{tag_of<Relay>, limit, 4};
  const auto values =
      co_await broadcast(me, tools, Committee::of_quorum(4), senders, Payload(), topic);
  delivered.push_back(values.front());
}

void an_oversized_broadcast_is_not_echoed(Finding& finding) {
  const Field field;
  const Payload large = encode(Relay{Values(1000), {}});
  for (const std::size_t limit : {999U, 1000U}) {
    std::size_t largest_echo = 0;
    std::vector<Payload> delivered;
    ScriptedRun(field, 4, {PartyId(1)}, [&](Round now, auto seen, auto& out) {
      for (std::size_t s = 1; now == 0 && s < 4; ++s)
        out.push_back(ScriptedRun::message(0, s, encode(Announcement{large})));
      for (const Envelope& e : seen)
        largest_echo = std::max(largest_echo, e.payload.elements().size());
    }).run([&](Seat& me) { return hear_broadcast(me, limit, delivered); });
    finding.expect(delivered == (std::vector<Payload>(3, limit == 1000 ? large : Payload())));
    finding.expect(largest_echo == (limit == 1000 ? 1000U : 0U));
  }
}

Payload proposal_of(std::uint32_t value) { return encode(Relay{{}, {value}}); }

struct KingRun {
  std::set<Round> spoken;  // The rounds in which honest seats wrote to the corrupt one.
  std::set<Round> ended;
  std::vector<Payload> outputs;
};

Task<> agree_on_one(Seat& me, KingRun& run) {
  PhaseKingState state;
  state.values = {proposal_of(1)};
  co_await phase_king(me, Committee::of_quorum(4), state);
  run.ended.insert(me.now());
  run.outputs.push_back(state.values.front());
}

// The honest seats agree from the start. Seat 0 contradicts the `contested` ones in every round.
KingRun king_run(Finding& finding, SeatRange contested) {
  const Field field;
  KingRun run;
  ScriptedRun(field, 4, {PartyId(1)}, [&](Round now, auto seen, auto& out) {
    if (!seen.empty()) run.spoken.insert(now);
    const Payload against = now < 2 ? encode(Echo{{proposal_of(2)}}) : encode(Votes{{Votes::no}});
    for (const SeatId seat : contested)
      out.push_back(ScriptedRun::message(0, seat.value(), against));
  }).run([&](Seat& me) { return agree_on_one(me, run); });
  finding.expect(run.outputs == std::vector(3, proposal_of(1)));
  finding.expect(run.ended == std::set{phase_king_rounds(Committee::of_quorum(4))});
  return run;
}

void falls_silent_after_one_uncontested_round_and_keeps_its_schedule(Finding& finding) {
  finding.expect(king_run(finding, {1, 0}).spoken == std::set<Round>{0});
}

void a_seat_that_goes_on_alone_reads_silence_as_consent(Finding& finding) {
  // In round 4 only the corrupt king would speak.
  finding.expect(king_run(finding, {1, 1}).spoken == (std::set<Round>{0, 1, 2, 3, 5, 6, 7}));
}

}  // namespace

const Check known_faults_check = cases_of(
    "known-faults", "the kinds of fault that other libraries have shipped, and early stopping",
    {a_dealer_with_consistent_rows_of_too_high_a_degree_is_disqualified,
     thresholds_also_hold_away_from_three_f_plus_one,
     messages_of_a_finished_round_are_not_heard_in_the_next,
     messages_replayed_between_instances_are_ignored_and_masks_stay_independent,
     no_share_lies_at_zero_or_at_a_point_twice, an_oversized_broadcast_is_not_echoed,
     falls_silent_after_one_uncontested_round_and_keeps_its_schedule,
     a_seat_that_goes_on_alone_reads_silence_as_consent});

}  // namespace qmpc
