// Bracha's reliable broadcast, as a handler in an asynchronous network, for f < n/3.
//
//   ./bracha                             it holds, and its flawed twin is caught
//   ./bracha --control few-echoes        that twin's counterexample
#include <qmpc/test.hpp>

using namespace qmpc::kit;

namespace {

struct Propose {
  static constexpr const char* name = "bracha.propose";
  BOOST_HANA_DEFINE_STRUCT(Propose, (Element, value));
};
struct Echo {
  static constexpr const char* name = "bracha.echo";
  BOOST_HANA_DEFINE_STRUCT(Echo, (Element, value));
};
struct Ready {
  static constexpr const char* name = "bracha.ready";
  BOOST_HANA_DEFINE_STRUCT(Ready, (Element, value));
};

constexpr SeatId sender{0};

class Bracha final : public Handler {
 public:
  Bracha(const Channel& me, const Committee& all, std::size_t enough_echoes)
      : me_(me), all_(all), enough_echoes_(enough_echoes), echoes_(all.size), readies_(all.size) {
    me.listen(*this);
  }

  void handle(SeatId from, const Payload& payload) override {
    if (const auto proposal = decode<Propose>(me_.field(), payload)) {
      if (from == sender && !std::exchange(echoed_, true))
        me_.send(all_.members(), Echo{proposal->value});
    } else if (const auto echo = decode<Echo>(me_.field(), payload)) {
      if (echoes_.add(from, payload) >= enough_echoes_) get_ready(echo->value);
    } else if (const auto ready = decode<Ready>(me_.field(), payload)) {
      const std::size_t readies = readies_.add(from, payload);
      if (readies >= all_.f + 1) get_ready(ready->value);
      if (readies >= 2 * all_.f + 1) delivered.set(ready->value);
    }
  }

  Future<Element> delivered;

 private:
  void get_ready(Element value) {
    if (!std::exchange(readied_, true)) me_.send(all_.members(), Ready{value});
  }

  Channel me_;
  Committee all_;
  std::size_t enough_echoes_;
  Tally echoes_;  // Each counts a seat's first message only.
  Tally readies_;
  bool echoed_ = false;
  bool readied_ = false;
};

Task<Values> broadcast_with(Channel me, Committee all, std::size_t enough_echoes, Values input) {
  auto& bracha = me.make<Bracha>(me, all, enough_echoes);
  if (me.id() == sender) me.send(all.members(), Propose{input.front()});
  const Element value = co_await bracha.delivered.wait();
  co_return Values(1, value);
}

// Any two sets of this size share an honest seat.
Task<Values> bracha(Channel me, AsyncBlocks& /*tools*/, Committee all, Values input) {
  return broadcast_with(me, all, (all.size + all.f) / 2 + 1, std::move(input));
}

// The flawed twin. Its threshold is the same for n = 3f + 1, and too low for any other n.
Task<Values> few_echoes(Channel me, AsyncBlocks& /*tools*/, Committee all, Values input) {
  return broadcast_with(me, all, 2 * all.f + 1, std::move(input));
}

void all_deliver_the_same(const test::Run& run) {
  for (const auto& [seat, output] : run.outputs) {
    EXPECT_EQ(output, run.outputs.begin()->second);
    if (run.honest(sender)) {
      EXPECT_EQ(output, run.inputs.at(sender));
    }
  }
}

// A corrupt sender may leave everybody waiting, but not just some.
bool all_must_deliver(const test::Run& run) { return run.honest(sender) || !run.outputs.empty(); }

TEST(Bracha, IsAReliableBroadcast) {
  EXPECT_TRUE(test::holds({.protocol = bracha,
                           .controls = {{"few-echoes", few_echoes}},
                           .inputs = test::each(rc::gen::inRange(0, 100)),
                           .invariant = all_deliver_the_same,
                           .must_finish = all_must_deliver}));
}

}  // namespace

int main(int argc, char** argv) { return test::main(argc, argv); }
