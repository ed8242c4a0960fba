#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/runtime/algebra/tests/support.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"
#include "runs/scripted.hpp"

namespace qmpc {
namespace {

Payload number(std::uint32_t value) { return encode(Relay{{}, {value}}); }

// Seat 0 greets seat 1, and notes what each seat has sent it in each of three rounds.
Task<> listen(Seat& me, std::vector<Payload>& heard) {
  if (me.id() != SeatId(0)) co_return;
  me.send(SeatId(1), number(7));
  for (int round = 0; round < 3; ++round) {
    co_await me.next_round();
    for (const SeatId seat : SeatRange{1, 2}) heard.push_back(me.heard(seat));
  }
}

std::vector<Payload> heard_under(const ScriptedRun::Script& script) {
  const Field field;
  std::vector<Payload> heard;
  ScriptedRun(field, 3, {PartyId(2)}, script).run([&](Seat& me) { return listen(me, heard); });
  return heard;
}

TEST(Network, TheAdversaryAnswersWithinTheRound) {
  const auto heard = heard_under([](Round, auto seen, auto& out) {
    for (const Envelope& e : seen) out.push_back(ScriptedRun::message(1, 0, e.payload));
  });
  EXPECT_EQ(heard, (std::vector<Payload>{number(7), {}, {}, {}, {}, {}}));
}

TEST(Network, ASeatKeepsOneMessageOfEachSenderAndRoundAndNoStrays) {
  const auto heard = heard_under([](Round now, auto, auto& out) {
    if (now != 1) return;
    for (std::uint32_t stray = 0; stray < 6; ++stray) {
      Envelope& e = out.emplace_back(ScriptedRun::message(1, 0, number(100 + stray)));
      if (stray == 0) e.sender = SeatId(2);
      if (stray == 1) e.sender = SeatId(3);  // The trusted party's.
      if (stray == 2) e.sender = SeatId(1000000);
      if (stray == 3) e.instance.index = 1;
      if (stray == 4) e.to = PartyId(99);
      if (stray == 5) e.payload = Payload::from_bytes(Bytes(max_message_bytes + 1));
    }
    out.push_back(ScriptedRun::message(1, 0, number(1)));
    out.push_back(ScriptedRun::message(1, 0, number(2)));
  });
  EXPECT_EQ(heard, (std::vector<Payload>{{}, {}, number(1), {}, {}, {}}));
}

TEST(Network, TheAdversaryCannotSpeakAsAnHonestParty) {
  EXPECT_THROW(heard_under([](Round, auto, auto& out) {
                 out.push_back(ScriptedRun::message(2, 0, number(1)));
               }),
               std::logic_error);
}

TEST(HandlerTable, KeepsEveryHandlerThroughGrowthAndCollisions) {
  struct Idle final : Handler {
    void handle(SeatId /*from*/, const Payload& /*payload*/) override {}
  };
  std::vector<Idle> handlers(100);
  // All of these start their search in the last slot.
  const auto channel = [](std::uint64_t i) { return ~i; };
  HandlerTable table;
  for (std::size_t i = 0; i < handlers.size(); ++i) {
    ASSERT_EQ(table.find(channel(i)), nullptr);
    ASSERT_TRUE(table.add(channel(i), handlers[i]));
  }
  for (std::size_t i = 0; i < handlers.size(); ++i) {
    EXPECT_FALSE(table.add(channel(i), handlers.front()));
    EXPECT_EQ(table.find(channel(i)), &handlers[i]);
  }
}

Task<> wait_for_ever(Party& party) { co_await party.until(never); }

TEST(Network, AnUnfinishedPartyIsAReportedStall) {
  const Conditions conditions;
  const RunReport report = World(conditions, {}).run(wait_for_ever);
  EXPECT_EQ(conduct_faults(conditions, report),
            std::vector<std::string>{"4 honest parties stalled"});
}

// A party in another process: it has its own copy of the public set-up, and only bytes reach it.
class Remote final : public Process {
 public:
  Remote(const Scenario& s, PartyId id)
      : field_(s.conditions.prime),
        tape_(field_, Stream(s.conditions.seed, "tape", id.value())),
        setup_(setup_of(s, tools_)),
        party_(id, field_, tape_, [this, input = s.input_of(id)](Party& p) {
          return setup_.play(p, tools_, input, result);
        }) {}
  void receive(Round sent, Envelope&& e) override {
    party_.receive(sent, Envelope::from_bytes(e.from, e.to, e.to_bytes()).value());
  }
  void step(Round now, Outbox& outbox) override { party_.step(now, outbox); }
  [[nodiscard]] Round wake() const override { return party_.wake(); }
  void hear_the_blamed() { party_.hear_the_blamed(); }
  PartyResult result;

 private:
  Field field_;
  SeededTape tape_;
  Toolbox tools_;
  MpcSetup setup_;
  Party party_;
};

TEST(Network, PartiesThatShareOnlyBytesRunTheSame) {
  const Scenario scenario =
      Example{.n = 6, .attack = attack_named("random"), .seating = Seating::paper}.scenario();
  const Conditions& c = scenario.conditions;
  const Field field;
  Puppeteer adversary(field, c.corrupt, c.attack, c.seed);
  SyncNetwork network(c.n, c.corrupt, adversary);
  std::deque<Remote> parties;
  for (std::size_t i = 1; i <= c.n; ++i) {
    Remote& party = parties.emplace_back(scenario, PartyId(i));
    if (c.honest(PartyId(i))) {
      network.attach(PartyId(i), party);
    } else {
      party.hear_the_blamed();
      adversary.attach(PartyId(i), party);
    }
  }
  const Evaluation together = evaluate(scenario);
  EXPECT_EQ(network.run(), together.report.cost);
  EXPECT_EQ(parties.front().result.output, together.output);
  EXPECT_FALSE(Envelope::from_bytes({}, {}, Bytes(Envelope::header_bytes - 1)));
}

}  // namespace
}  // namespace qmpc
