#include "impl/blocks/async/reliable_broadcast.hpp"
#include "impl/blocks/messages.hpp"
#include "properties/engine/correctness.hpp"
#include "properties/engine/flaws.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/debts.hpp"
#include "runs/examples.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

TEST(Monitor, KnowsTheLinearSharings) {
  Scenario s = Example{.n = 7,
                       .q = 7,
                       .corrupt = {2, 5},
                       .seating = Seating::flat,
                       .circuit = three_gates(),
                       .seed = test_seed(),
                       .cmpc = Cmpc::linear}
                   .scenario();
  s.conditions.monitored = true;
  for (const std::string control : {"", "degree-too-low", "zero-masks", "one-mask-for-two-wires"}) {
    s.control = control;
    flaws::with_control(s, {}, [&](const World::Probes& probes) {
      const std::vector<std::string> faults = check(s, probes).faults;
      ASSERT_EQ(faults.size(), control.empty() ? 0U : 1U) << control;
      for (const std::string& fault : faults)
        EXPECT_TRUE(fault.starts_with("privacy: an honest linear sharing")) << fault;
    });
  }
}

TEST(Monitor, WantsAnOpeningFromAllHonestSeatsOrFromFewerThanEnough) {
  const Roster roster = everybody(5);
  const PartySet corrupt{PartyId(5)};
  Debts debts(corrupt, 5);
  for (const SeatId seat : SeatRange{0, 4}) {
    debts.see({roster[seat.value()], PartyId(1), {}, seat, SeatId(0), encode(Opening{}), 1},
              {roster, {5, 1}});
    EXPECT_EQ(debts.unpaid().has_value(), seat == SeatId(1) || seat == SeatId(2));
  }
}

// It answers only the echoes, and never joins f + 1 seats that are ready.
class NoAmplification final : public AsyncToolbox {
  struct Deaf final : AsyncBroadcast, Handler {
    Deaf(const Channel& channel, const Committee& all)
        : me(channel.among(all)), committee(all), echoes(all.size), readies(all.size) {
      if (all.contains(me.id())) me.listen(*this);
    }
    void announce(const Payload& value) override {
      me.send(committee.members(), encode(Announcement{value}));
    }
    void handle(SeatId from, const Payload& payload) override {
      if (const auto sent = decode<Announcement>(me.field(), payload))
        me.send(committee.members(), encode(BrachaEcho{sent->value}));
      if (const auto echo = decode<BrachaEcho>(me.field(), payload);
          echo && echoes.add(from, payload) == committee.overwhelming())
        me.send(committee.members(), encode(BrachaReady{echo->value}));
      if (const auto ready = decode<BrachaReady>(me.field(), payload);
          ready && readies.add(from, payload) == committee.mostly_honest())
        delivered.set(ready->value);
    }
    Channel me;
    Committee committee;
    Tally echoes;
    Tally readies;
  };
  AsyncBroadcast& broadcast(const Channel& me, const Committee& committee, SeatId /*sender*/,
                            const Topic& /*topic*/) override {
    return me.make<Deaf>(me, committee);
  }
};

TEST(Ambush, StrandsTheVictimsOfABroadcastThatNoSchedulerAloneBreaks) {
  const auto failures = [](const Attack& attack, AsyncToolbox* tools) {
    std::size_t failed = 0;
    for (std::uint64_t seed = test_seed(); seed < test_seed() + 2000; ++seed) {
      Example e = async_example("broadcast", 5, attack, seed);
      e.corrupt = {1};
      failed += check(e.scenario(), {.async_tools = tools}).faults.empty() ? 0U : 1U;
    }
    return failed;
  };
  NoAmplification broken;
  EXPECT_GT(failures(attack_named("ambush"), &broken), 0U);
  EXPECT_EQ(failures(attack_named("ambush"), nullptr), 0U);
  for (const char* alone : {"starve", "starve-links", "silent"})
    EXPECT_EQ(failures(attack_named(alone), &broken), 0U) << alone;
}

}  // namespace
}  // namespace qmpc
