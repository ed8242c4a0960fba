// The asynchronous kinds of fault that other libraries have shipped.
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

TEST(KnownAsyncFaults, ThresholdsAlsoHoldAwayFromThreeFPlusOne) {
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
    EXPECT_EQ(readied.size(), f == 1 ? 0U : 2U);
  }
}

TEST(KnownAsyncFaults, AgreementEndsThoughTheAdversarySteersByTheCoin) {
  std::size_t steered = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const Scenario s = Example{.subject = "ba",
                               .n = 5,
                               .q = 5,
                               .attack = attack_named("steer-coin"),
                               .seed = seed,
                               .network = Network::async}
                           .scenario();
    // The corrupt seat sends its victim ballots only once it has seen a coin.
    const Checked checked =
        check(s, {.tap = [&](Round, const Envelope& e) {
                if (e.from == PartyId(4) && e.to == PartyId(1) && e.payload.tag() == tag_of<Ballot>)
                  ++steered;
              }});
    ASSERT_TRUE(checked.faults.empty()) << seed;
  }
  EXPECT_GT(steered, 0U);
}

TEST(KnownAsyncFaults, ASlowPartyThatGetsWholeRoundsAtOnceAgreesAndIsNotBlamed) {
  std::size_t later_rounds = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const Attack attack{{Tactic::isolate}, {Tactic::partition}, {Tactic::lifo, 50}};
    const Scenario s = Example{.subject = "ba",
                               .n = 5,
                               .q = 5,
                               .attack = attack,
                               .seed = seed,
                               .network = Network::async}
                           .scenario();
    const Checked checked = check(s, {.tap = [&](Round, const Envelope& e) {
                                    later_rounds += e.payload.tag() == tag_of<Entered> ? 1U : 0U;
                                  }});
    ASSERT_TRUE(checked.faults.empty() && checked.report.blames.empty()) << seed;
  }
  EXPECT_GT(later_rounds, 0U);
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

TEST(KnownAsyncFaults, CoinsOfTwoInstancesStayIndependentUnderReplay) {
  std::map<std::pair<bool, bool>, std::size_t> pairs;
  std::size_t replayed = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Conditions conditions{default_prime,
                                5,
                                {PartyId(5)},
                                {{Tactic::replay, 50}, {Tactic::cross_replay, 50}},
                                {},
                                seed,
                                Network::async};
    std::array<std::optional<bool>, 2> bits;
    const RunReport report = run_seats(conditions, [&](const Channel& me, AsyncToolbox& tools) {
      for (std::size_t k = 0; k < 2; ++k) {
        Coin& coin = me.make<Coin>(me.child(k), tools, Committee{5, 1});
        if (me.id() == SeatId(0))
          coin.value.then([&coin, &bit = bits.at(k)] { bit = coin.value.get(); });
      }
    });
    ASSERT_TRUE(conduct_faults(conditions, report).empty());
    replayed += report.deviations.total;
    ++pairs[{bits[0].value(), bits[1].value()}];
  }
  EXPECT_GT(replayed, 0U);
  ASSERT_EQ(pairs.size(), 4U);
  // Independence makes the two products about equal; one coin used twice would make the first 0.
  const auto ratio = static_cast<double>(pairs[{false, true}] * pairs[{true, false}]) /
                     static_cast<double>(pairs[{false, false}] * pairs[{true, true}]);
  EXPECT_TRUE(ratio > 0.3 && ratio < 3) << ratio;
}

}  // namespace
}  // namespace qmpc
