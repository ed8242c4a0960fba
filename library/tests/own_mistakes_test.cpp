// What goes wrong in a user's protocol is named, saved and tried first the next time.
#include <csignal>

#include "library/tests/support.hpp"

namespace own {
namespace {

Task<Values> tell_all(Seat& me, Blocks& /*tools*/, const Committee& all, const Values& input) {
  me.send(all.members(), Word{input[0]});
  co_await me.next_round();
  co_return Values(1, me.expect<Word>(SeatId(0)).value_or(Word{}).value);
}

// Answers the first word of each seat. If it `chats`, it keeps writing to itself for ever.
struct Listener final : Handler {
  Listener(const Channel& channel, const Committee& committee, bool endless)
      : me(channel), all(committee), chats(endless), heard(committee.size) {
    me.listen(*this);
  }
  void handle(SeatId from, const Payload& payload) override {
    if (!me.parse<Word>(from, payload)) return;
    if (chats && from == me.id()) me.send(from, payload);
    if (heard.add(from) && heard.count() == all.size - all.f) enough.set(true);
  }
  Channel me;
  Committee all;
  bool chats;
  Voters heard;
  Future<bool> enough;
};

template <bool Chats>
Task<Values> hear_enough(Channel me, AsyncBlocks& /*tools*/, Committee all, Values input) {
  auto& listener = me.make<Listener>(me, all, Chats);
  me.send(all.members(), Word{input[0]});
  co_await listener.enough.wait();
  co_return input;
}

using OwnMistakes = OwnProtocol;

TEST_F(OwnMistakes, ABrokenInvariantIsShrunkSavedAndTriedFirst) {
  const test::Property property{.protocol = tell_all, .min_parties = 4, .invariant = all_agree};
  EXPECT_TRUE(fails_with(property,
                         {"the invariant fails at support.hpp:", "4 parties, 1 corrupt, 1 move"}));
  const std::filesystem::path file = std::filesystem::directory_iterator(folder())->path();
  std::filesystem::rename(
      file, file.parent_path() / "OwnMistakes.ABrokenInvariantIsShrunkSavedAndTriedFirst#2.a.json");
  EXPECT_TRUE(fails_with(property, {"0 trials", "after 1 saved failure"}));
}

TEST_F(OwnMistakes, WhatAnInvariantGivesCounts) {
  const auto lacking = [](const test::Run& run) {
    return run.outputs.size() < run.committee.size - run.corrupt.size();
  };
  EXPECT_TRUE(fails_with({.protocol = tell_all, .invariant = lacking}, {"the invariant is false"}));
  EXPECT_TRUE(test::holds({.protocol = tell_all, .invariant = std::not_fn(lacking), .trials = 50}));
}

TEST_F(OwnMistakes, PassivePartiesOnlyWatch) {
  EXPECT_TRUE(
      test::holds({.protocol = tell_all, .invariant = all_agree, .passive = true, .trials = 200}));
}

TEST_F(OwnMistakes, InputsShrinkWithinTheirGenerator) {
  const auto below_500 = [](const test::Run& run) {
    RC_ASSERT(run.inputs.at(SeatId(0))[0].residue < 500U);
  };
  EXPECT_TRUE(fails_with({.protocol = tell_all,
                          .inputs = test::each(rc::gen::inRange(7, 1000)),
                          .invariant = below_500},
                         {"P1=[500] P2=[7]", "0 corrupt, 0 moves"}));
}

TEST_F(OwnMistakes, AWaitThatNeverEndsIsPlaced) {
  const auto too_late = [](Channel me, AsyncBlocks&, Committee all, Values input) -> Task<Values> {
    auto& listener = me.make<Listener>(me, all, false);
    me.child(1).send(all.members(), Word{input[0]});
    co_await listener.enough.wait();
    co_return input;
  };
  const std::string place = "waits at own_mistakes_test.cpp:" + std::to_string(__LINE__ - 3);
  EXPECT_TRUE(fails_with({.protocol = too_late},
                         {"a wait never ends", place, "own.word", "had no handler"}));

  const auto endless = [](Seat& me, Blocks&, Committee, Values) -> Task<Values> {
    while (true) co_await me.next_round();
  };
  EXPECT_TRUE(fails_with({.protocol = endless, .max_steps = 5000},
                         {"the run does not end", "still waits at own_mistakes_test.cpp"}));
}

// A scheduler that starves a party for as long as anything else is pending must not count as a
// stall.
TEST_F(OwnMistakes, AProtocolNeedNotGoQuiet) {
  EXPECT_TRUE(test::holds({.protocol = hear_enough<true>, .max_steps = 20000, .trials = 200}));
}

TEST_F(OwnMistakes, TheMonitorWatchesUnlessToldNotTo) {
  const auto repeating = [](Channel me, AsyncBlocks& tools, Committee all, Values input) {
    me.send(all.members(), Word{input[0]});
    return hear_enough<false>(me, tools, all, input);
  };
  EXPECT_TRUE(fails_with({.protocol = repeating}, {"the monitor objects", "said the same twice"}));
  EXPECT_TRUE(test::holds({.protocol = repeating, .monitored = false, .trials = 50}));
}

TEST_F(OwnMistakes, MisuseOfTheRuntimeIsNamed) {
  const auto twice = [](Seat& me, Blocks& tools, Committee all, Values input) -> Task<Values> {
    me.send(SeatId(1), Word{});
    co_return co_await tell_all(me, tools, all, input);
  };
  EXPECT_TRUE(fails_with({.protocol = twice}, {"sent P2 a second message in round 0, own.word"}));
  const auto astray = [](Seat& me, Blocks&, Committee all, Values) -> Task<Values> {
    me.send(SeatId(all.size + 1), Word{});
    co_return Values();
  };
  EXPECT_TRUE(fails_with({.protocol = astray}, {"a message goes to seats that exist"}));
  const auto trusting = [](Seat& me, Blocks&, Committee all, Values) -> Task<Values> {
    me.send(all.members(), Word{});
    co_await me.next_round();
    co_return Values(1, me.expect<Word>(SeatId(0)).value().value);
  };
  EXPECT_TRUE(fails_with({.protocol = trusting}, {"threw: bad optional access", "1 corrupt"}));
  const auto local = [](Channel me, AsyncBlocks&, Committee all, Values input) -> Task<Values> {
    Listener listener(me, all, false);
    me.send(all.members(), Word{});
    co_await listener.enough.wait();
    co_return input;
  };
  EXPECT_TRUE(fails_with({.protocol = local}, {"destroyed a handler that still listens"}));
  const auto mute = [](Seat& me, Blocks&, Committee, Values input) -> Task<Values> {
    co_await me.next_round();
    me.expect<Word>(SeatId(0));
    co_return input;
  };
  EXPECT_TRUE(fails_with({.protocol = mute}, {"blamed the honest P1 for silence in round 1"}));
  const auto honest_sender = [](const test::Run& run) { return run.honest(SeatId(0)); };
  const auto oversized = [](Channel me, AsyncBlocks& tools, Committee all, Values) -> Task<Values> {
    AsyncBroadcast& one = tools.broadcast(me, all, SeatId(0), {.tag = tag_of<Word>});
    if (me.id() == SeatId(0)) one.announce(encode(Word{}));
    co_await one.delivered.wait();
    co_return Values();
  };
  EXPECT_TRUE(fails_with({.protocol = oversized, .must_finish = honest_sender, .passive = true},
                         {"for malformed", "own.word", "a Topic"}));
  const auto off_by_one = [](Seat& me, Blocks&, Committee all, Values) -> Task<Values> {
    co_await me.next_round();
    me.send(SeatId(all.size), Word{});
    co_return Values();
  };
  EXPECT_TRUE(fails_with({.protocol = off_by_one},
                         {"sent to seat 4", "its last wait was at own_mistakes_test.cpp"}));
}

TEST_F(OwnMistakes, APropertyThatShowsNothingFails) {
  EXPECT_TRUE(fails_with({}, {"the property has no protocol"}));
  EXPECT_TRUE(fails_with({.protocol = tell_all, .ideal = {Ideal::coin}}, {"no block 'coin'"}));
  EXPECT_TRUE(fails_with({.protocol = tell_all, .controls = {{"same", tell_all}}, .trials = 5},
                         {"the control same passed 25 trials"}));
  const auto idle = [](Seat&, Blocks&, Committee, Values input) -> Task<Values> {
    co_return input;
  };
  EXPECT_TRUE(fails_with({.protocol = idle, .trials = 50}, {"never found anything to attack"}));
  const auto stuck = [](Channel me, AsyncBlocks&, Committee, Values) -> Task<Values> {
    co_return co_await me.make<Future<Values>>().wait();
  };
  EXPECT_TRUE(fails_with(
      {.protocol = stuck, .must_finish = [](const test::Run&) { return false; }, .trials = 50},
      {"in no trial did all"}));
  bool first = true;
  const auto moody = [&](const test::Run&) { RC_ASSERT(!std::exchange(first, false)); };
  EXPECT_TRUE(
      fails_with({.protocol = tell_all, .invariant = moody}, {"failed once and not again"}));
}

TEST_F(OwnMistakes, ACostIsAnInvariantLikeAnyOther) {
  const auto at_most = [](std::size_t spared) {
    return [spared](const test::Run& run) {
      EXPECT_LE(run.cost.messages_max, run.committee.size - spared);
    };
  };
  EXPECT_TRUE(
      test::holds({.protocol = hear_enough<false>, .invariant = at_most(1), .trials = 100}));
  EXPECT_TRUE(
      fails_with({.protocol = hear_enough<false>, .invariant = at_most(2)}, {"messages_max"}));
}

using OwnDeathTest = OwnProtocol;

TEST_F(OwnDeathTest, ACrashLeavesItsTrial) {
  const auto crashing = [](Seat&, Blocks&, Committee, Values) -> Task<Values> { std::abort(); };
  EXPECT_EXIT(static_cast<void>(test::holds({.protocol = crashing})),
              testing::KilledBySignal(SIGABRT), "crashed in a trial");
  EXPECT_GT(std::filesystem::directory_iterator(folder())->file_size(), 100U);
}

TEST_F(OwnDeathTest, TwoMessagesOfOneNameAreRefused) {
  const auto clash = [] {
    qmpc::detail::register_message(tag_of<Word>, {Word::name, nullptr, &typeid(Listener)});
    std::_Exit(fails_with({.protocol = tell_all},
                          {"own::Word", "Listener", "another name than 'own.word'"})
                   ? 0
                   : 1);
  };
  EXPECT_EXIT(clash(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace own
