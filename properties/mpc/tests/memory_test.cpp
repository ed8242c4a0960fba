#include "impl/async/aba.hpp"
#include "impl/sync/broadcast.hpp"
#include "properties/engine/engine.hpp"
#include "properties/engine/tests/support.hpp"

namespace qmpc {
namespace {

Task<> deliver(Seat& me, Committee committee, std::set<Bytes>& delivered) {
  Toolbox tools;
  const std::vector<SeatId> senders{SeatId(0)};
  const Topic topic{tag_of<Relay>, 0, 4};
  const auto values = co_await broadcast(me, tools, committee, senders, Payload(), topic);
  delivered.insert(values.front().to_bytes());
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
  const auto flood = [&] {
    for (std::uint32_t k = 0; k < 1000000; ++k) {
      Envelope e = ScriptedRun::message(0, 1, encode(Relay{{}, {k}}));
      e.instance = {e.instance.stage, k % 2 == 0 ? k : 0};
      party.receive(k, Envelope(e));
    }
  };
  EXPECT_FALSE(takes_memory(flood));
  while (party.wake() != never) party.step(party.wake(), outbox);
  EXPECT_TRUE(party.finished());
}

TEST(KnownAsyncFaults, AMillionFutureRoundsCostNoMemoryAndASlowPartyStillFinishes) {
  const Field field;
  SeededTape tape(field, Stream(1, "test"));
  AsyncToolbox tools;
  AsyncAgreement* aba = nullptr;
  AsyncParty party(PartyId(2), field, tape, tape, [&](AsyncParty& p) {
    aba = &tools.aba(p.settle({}, std::make_shared<Roster>(everybody(5)), SeatId(1)), {5, 1});
  });
  Discard outbox;
  const auto deliver = [&](std::size_t seat, std::uint64_t channel, const Payload& payload) {
    Envelope e = ScriptedRun::message(seat, 1, payload);
    e.channel = channel;
    party.receive(0, Envelope(e));
    party.step(0, outbox);
  };
  deliver(0, 0, {});
  const auto flood = [&] {
    for (std::uint32_t round = 1; round <= 1000000; ++round) {
      deliver(0, 1, encode(Entered{2 * round}));
      deliver(0, Channel::child_of(Channel::child_of(1, std::size_t{2} * round), 0),
              encode(Ballot{false, 1}));
    }
  };
  EXPECT_FALSE(takes_memory(flood));
  for (const std::size_t seat : {2U, 3U, 4U}) deliver(seat, 1, encode(Decided{true}));
  EXPECT_TRUE(aba->decision.ready() && aba->decision.get());

  const Attack attack{{Tactic::future_rounds}, {Tactic::isolate}, {Tactic::partition}};
  const Checked checked =
      check(Example{.subject = "ba", .n = 5, .q = 5, .attack = attack, .network = Network::async}
                .scenario());
  EXPECT_TRUE(checked.faults.empty());
  EXPECT_GT(checked.report.deviations.by(Tactic::future_rounds), 0U);
}

TEST(KnownFaults, KeepingAMillionMessagesWouldShow) {
  std::deque<Envelope> kept;
  EXPECT_TRUE(takes_memory([&] { kept.resize(1000000); }));
}

}  // namespace
}  // namespace qmpc
