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

}  // namespace
}  // namespace qmpc
