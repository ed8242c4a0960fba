// Kinds of fault that other libraries have shipped.
#include <malloc.h>

#include "impl/algebra/berlekamp_welch.hpp"
#include "impl/sync/broadcast.hpp"
#include "impl/sync/phase_king.hpp"
#include "impl/sync/quorum_message.hpp"
#include "impl/sync/vss_messages.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/examples.hpp"
#include "runs/scripted.hpp"
#include "runs/trials/stages.hpp"

namespace qmpc {
namespace {

Task<> take_rows(Seat& me, std::vector<std::optional<Rows>>& rows) {
  Toolbox tools;
  const Sharing sharing{Committee::of_quorum(4), {{SeatId(0)}}};
  const std::vector<Bivariate> none;
  const Dealt dealt = co_await tools.vss_share(me, sharing, none);
  rows.push_back(dealt.front());
}

TEST(KnownFaults, ADealerWithConsistentRowsOfTooHighADegreeIsDisqualified) {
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
    EXPECT_EQ(std::ranges::count_if(rows, [](const auto& r) { return r.has_value(); }),
              degree == 1 ? 3 : 0);
    EXPECT_EQ(blames.contains({PartyId(1), Offence::bad_sharing}), degree == 2);
  }
}

Task<> deliver(Seat& me, Committee committee, std::set<Bytes>& delivered) {
  Toolbox tools;
  const std::vector<SeatId> senders{SeatId(0)};
  const Topic topic{tag_of<Relay>, 0, 4};
  const auto values = co_await broadcast(me, tools, committee, senders, Payload(), topic);
  delivered.insert(values.front().to_bytes());
}

// Tells the two halves different values, and then backs each half in all that it says.
void split_and_back(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) {
  for (std::uint32_t s = 1; now == 0 && s < 5; ++s) {
    out.push_back(ScriptedRun::message(0, s, encode(Announcement{encode(Relay{{}, {s % 2}})})));
  }
  for (const Envelope& e : seen)
    out.push_back(ScriptedRun::message(0, e.sender.value(), e.payload));
}

TEST(KnownFaults, ThresholdsAlsoHoldAwayFromThreeFPlusOne) {
  const Field field;
  const auto values_delivered = [&](const Committee& committee) {
    std::set<Bytes> delivered;
    ScriptedRun(field, 5, {PartyId(1)}, split_and_back).run([&](Seat& me) {
      return deliver(me, committee, delivered);
    });
    return delivered.size();
  };
  EXPECT_EQ(values_delivered(Committee::of_quorum(5)), 1U);
  // This makes 3 seats overwhelming, as a threshold of 2f + 1 would.
  EXPECT_EQ(values_delivered({5, 2}), 2U);
}

TEST(KnownFaults, MessagesOfAFinishedRoundAreNotHeardInTheNext) {
  const Field field;
  std::set<Bytes> delivered;
  std::vector<Envelope> late;
  const BlameLog blames =
      ScriptedRun(field, 5, {PartyId(1)}, [&](Round now, auto seen, auto& out) {
        out = std::exchange(late, {});
        split_and_back(now, seen, late);
      }).run([&](Seat& me) { return deliver(me, Committee::of_quorum(5), delivered); });
  EXPECT_EQ(delivered, std::set<Bytes>{Bytes()});
  EXPECT_EQ(blames, (BlameLog{{PartyId(1), Offence::silence}, {PartyId(1), Offence::malformed}}));
}

TEST(KnownFaults, AMillionMessagesForTheFutureAreNotKept) {
  const Field field;
  SeededTape tape(field, Stream(1, "test"));
  Party party(PartyId(2), field, tape, [](Party&) -> Task<> { co_return; });
  std::set<Bytes> delivered;
  Discard outbox;
  party.step(0, outbox);
  party.join({}, {PartyId(1), PartyId(2), PartyId(3), PartyId(4)}, SeatId(1),
             [&](Seat& me) { return deliver(me, Committee::of_quorum(4), delivered); });
  const std::size_t before = mallinfo2().uordblks;
  for (std::uint32_t k = 0; k < 1000000; ++k) {
    Envelope e = ScriptedRun::message(0, 1, encode(Relay{{}, {k}}));
    e.instance = {e.instance.stage, k % 2 == 0 ? k : 0};
    party.receive(k, Envelope(e));
  }
  EXPECT_LT(mallinfo2().uordblks, before + 10000);
  while (party.wake() != never) party.step(party.wake(), outbox);
  EXPECT_TRUE(party.finished());
}

TEST(KnownFaults, MessagesReplayedBetweenInstancesAreIgnoredAndMasksStayIndependent) {
  std::set<std::pair<Element, Element>> pairs;
  std::size_t replayed = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Scenario s =
        Example{.attack = {{Tactic::cross_replay}}, .prime = 5, .seed = seed}.scenario();
    const std::array trials{GenRandTrial(s, 0), GenRandTrial(s, 1)};
    std::array<Outputs, 2> outputs;
    World world(s.conditions, {});
    const RunReport report = world.run([&](Party& party) -> Task<> {
      for (std::size_t k = 0; k < 2; ++k)
        co_await trials.at(k).play(party, world.tools(), outputs.at(k));
    });
    replayed += report.deviations.by(Tactic::cross_replay);
    for (std::size_t k = 0; k < 2; ++k)
      ASSERT_EQ(outputs.at(k), trials.at(k).allowed(outputs.at(k)));
    pairs.emplace(outputs[0].begin()->second[0], outputs[1].begin()->second[0]);
  }
  EXPECT_GT(replayed, 300U);
  EXPECT_EQ(pairs.size(), 25U);
}

}  // namespace
}  // namespace qmpc
