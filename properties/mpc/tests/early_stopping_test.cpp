#include "impl/async/one_step_aba.hpp"
#include "impl/sync/phase_king.hpp"
#include "impl/sync/quorum_message.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/scripted.hpp"

namespace qmpc {
namespace {

Payload candidate(std::uint32_t value) { return encode(Relay{{}, {value}}); }

struct KingRun {
  std::set<Round> spoken;  // The rounds in which honest seats wrote to the corrupt one.
  std::set<Round> ended;
  std::vector<Payload> outputs;
};

Task<> agree_on_one(Seat& me, KingRun& run) {
  PhaseKingState state;
  state.values = {candidate(1)};
  co_await phase_king(me, Committee::of_quorum(4), state);
  run.ended.insert(me.now());
  run.outputs.push_back(state.values.front());
}

// The honest seats agree from the start. Seat 0 contradicts the `contested` ones in every round.
KingRun king_run(SeatRange contested) {
  const Field field;
  KingRun run;
  ScriptedRun(field, 4, {PartyId(1)}, [&](Round now, auto seen, auto& out) {
    if (!seen.empty()) run.spoken.insert(now);
    const Payload against = now < 2 ? encode(Echo{{candidate(2)}}) : encode(Votes{{Votes::no}});
    for (const SeatId seat : contested)
      out.push_back(ScriptedRun::message(0, seat.value(), against));
  }).run([&](Seat& me) { return agree_on_one(me, run); });
  EXPECT_EQ(run.outputs, std::vector(3, candidate(1)));
  EXPECT_EQ(run.ended, std::set{phase_king_rounds(Committee::of_quorum(4))});
  return run;
}

TEST(PhaseKing, FallsSilentAfterOneUncontestedRoundAndKeepsItsSchedule) {
  EXPECT_EQ(king_run({1, 0}).spoken, std::set<Round>{0});
}

TEST(PhaseKing, ASeatThatGoesOnAloneReadsSilenceAsConsent) {
  // In round 4 only the corrupt king would speak.
  EXPECT_EQ(king_run({1, 1}).spoken, (std::set<Round>{0, 1, 2, 3, 5, 6, 7}));
}

// The kinds of message that honest seats send, when the first `ones` of nine seats propose 1.
std::set<std::uint32_t> one_step_run(std::size_t ones, const Attack& attack) {
  constexpr std::size_t q = 9;
  const Conditions conditions{default_prime, q, {PartyId(q)}, attack, {}, 1, Network::async};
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
  EXPECT_EQ(report.deviations.any(), !attack.empty());
  EXPECT_EQ(decisions, std::vector(q - 1, ones == q - 1 || decisions.at(0)));
  return tags;
}

TEST(OneStepAba, NeedsOneExchangeWhenTheHonestSeatsAreUnanimous) {
  for (const Attack& attack : {Attack{}, Attack{{Tactic::alter}}})
    EXPECT_EQ(one_step_run(8, attack), (std::set{tag_of<Proposal>, tag_of<Decided>}));
}

TEST(OneStepAba, FallsBackOnTheFullAgreementWhenTheyAreSplit) {
  EXPECT_TRUE(one_step_run(4, attack_named("split-votes")).contains(tag_of<Ballot>));
}

}  // namespace
}  // namespace qmpc
