#include <malloc.h>

#include "impl/async/aba.hpp"
#include "impl/async/coin.hpp"
#include "impl/async/reliable_broadcast.hpp"
#include "impl/sync/quorum_message.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"
#include "runs/scripted.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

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
  const std::size_t before = mallinfo2().uordblks;
  for (std::uint32_t round = 1; round <= 1000000; ++round) {
    deliver(0, 1, encode(Entered{2 * round}));
    deliver(0, Channel::child_of(Channel::child_of(1, std::size_t{2} * round), 0),
            encode(Ballot{false, 1}));
  }
  EXPECT_LT(mallinfo2().uordblks, before + 10000);
  for (const std::size_t seat : {2U, 3U, 4U}) deliver(seat, 1, encode(Decided{true}));
  EXPECT_TRUE(aba->decision.ready() && aba->decision.get());

  const Attack attack{{Tactic::future_rounds}, {Tactic::isolate}, {Tactic::partition}};
  const Checked checked =
      check(Example{.subject = "ba", .n = 5, .q = 5, .attack = attack, .network = Network::async}
                .scenario());
  EXPECT_TRUE(checked.faults.empty());
  EXPECT_GT(checked.report.deviations.by(Tactic::future_rounds), 0U);
}

}  // namespace
}  // namespace qmpc
