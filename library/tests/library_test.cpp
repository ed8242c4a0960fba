// Uses only the installed headers, as a user's program would.
#include <algorithm>

#include <gtest/gtest.h>
#include <qmpc/run.hpp>
#include <qmpc/views.hpp>

namespace qmpc::api {
namespace {

class Scripted final : public Adversary {
 public:
  void see(const Message& /*message*/) override { ++seen; }
  std::vector<Message> replace(const Message& intended) override { return change(intended); }
  bool holds_back(const Route& route) override {
    return route.from == slow && route.stage == "input";
  }

  std::function<std::vector<Message>(Message)> change = [](const Message& m) {
    return std::vector{m};
  };
  PartyId slow;
  std::size_t seen = 0;
};

api::Setup four_inputs() {
  return {.inputs = {"1", "2", "3", "0x10"}, .corrupt = {{4}}, .gadget = "lean"};
}

TEST(Library, AnAdversaryThatChangesNothingLeavesTheRunAsItIs) {
  Scripted watcher;
  const Outcome outcome = run(four_inputs(), watcher);
  EXPECT_EQ(outcome.outputs, std::vector<std::string>{"22"});
  EXPECT_TRUE(outcome.match() && outcome.caught.empty() && outcome.idealised.empty());
  EXPECT_EQ(outcome.deviations, 0U);
  EXPECT_GT(watcher.seen, 100U);
  EXPECT_EQ(run(four_inputs()).outputs, outcome.outputs);
}

TEST(Library, SilenceIsCountedCaughtAndSurvived) {
  Scripted silent;
  silent.change = [](const Message&) { return std::vector<Message>(); };
  api::Setup setup = four_inputs();
  EXPECT_EQ(run(setup, silent).outputs, std::vector<std::string>{"6"});
  setup.protocol = "gen-rand";
  const Outcome outcome = run(setup, silent);
  EXPECT_TRUE(outcome.match() && outcome.deviations > 0 && outcome.caught.contains({4}));
  EXPECT_EQ(outcome.idealised, std::vector<std::string>{"quorums"});
}

TEST(Library, AnAdversaryCanHoldBackAnInput) {
  Scripted scheduler;
  scheduler.slow = {1};
  const Outcome outcome = run({.inputs = {"100", "1", "1", "1", "1", "1", "1", "1", "1"},
                               .corrupt = {{4}},
                               .gadget = "flat",
                               .network = "async"},
                              scheduler);
  EXPECT_TRUE(outcome.match());
  EXPECT_EQ(outcome.outputs, std::vector<std::string>{"8"});
}

TEST(Library, TakesIntegersOwnersAndReceivers) {
  api::Setup setup{.inputs = {"-3", "1", "-4"}};
  setup.width = 4;
  setup.is_signed = true;
  setup.owners = {{2}, {1}, {2}};
  setup.reveal_to = {PartyId{3}};
  const Outcome outcome = run(setup);
  EXPECT_TRUE(outcome.match());
  EXPECT_EQ(outcome.outputs, std::vector<std::string>{"-6"});
}

TEST(Library, MisuseIsAnError) {
  Scripted forger;
  forger.change = [](Message m) {
    m.route.from = {1};
    return std::vector{m};
  };
  EXPECT_THROW(static_cast<void>(run(four_inputs(), forger)), Error);
  EXPECT_THROW(static_cast<void>(run({.protocol = "lottery"})), Error);
  EXPECT_THROW(static_cast<void>(run({.parties = 3})), Error);
  EXPECT_THROW(Field(91), Error);
  EXPECT_THROW(static_cast<void>(Field().inverse({})), Error);
  EXPECT_THROW(static_cast<void>(compare_views({}, Method::exact)), Error);
  const Field field(7);
  EXPECT_EQ(field.mul(field.inverse({3}), field.sub({1}, {5})), Element{1});
}

// P_1 sends P_2 its input, under a pad or not. Nobody has an output.
struct Whisper final : Protocol, Simulator {
  explicit Whisper(bool with_pad) : padded(with_pad) {}
  void play_round(Party& me) override {
    if (me.id() == PartyId{1})
      me.send({2}, {me.field().add(me.input().at(0), padded ? me.random() : Element{})});
  }
  void play_round(Party& honest, Ideal& /*ideal*/) override {
    honest.send({2}, {padded ? honest.random() : honest.input().at(0)});
  }
  bool padded;
};

Experiment whisper(bool protocol_pads, bool simulator_pads) {
  return {.inputs = {{{3}}, {}},
          .corrupt = {{2}},
          .protocol = [=] { return std::make_unique<Whisper>(protocol_pads); },
          .functionality = [](const Field&, const ByParty&,
                              const std::function<Element()>&) { return ByParty(); },
          .simulator = [=] { return std::make_unique<Whisper>(simulator_pads); },
          .prime = 5};
}

TEST(Library, EveryMethodTellsAPadFromNone) {
  for (const Method method : {Method::exact, Method::exhaustive, Method::sampled}) {
    for (const bool padded : {true, false}) {
      Experiment experiment = whisper(padded, true);
      if (method == Method::exact) experiment.prime = default_prime;
      EXPECT_EQ(compare_views(experiment, method).verdict,
                padded ? Comparison::Verdict::same : Comparison::Verdict::different);
    }
  }
}

TEST(Library, ASimulatorCannotReadAnHonestInput) {
  EXPECT_THROW(static_cast<void>(compare_views(whisper(false, false), Method::exhaustive)), Error);
}

// Says the same to every honest seat in every round, and lets its honest code say nothing.
struct Heckler final : ActiveAdversary {
  std::vector<Message> replace(const Message& intended) override {
    routes[intended.route.receiver] = intended.route;
    return {};
  }
  std::vector<Message> speak(std::uint64_t /*round*/) override {
    std::vector<Message> all;
    for (const auto& [seat, route] : routes) all.emplace_back(says).route = route;
    return all;
  }
  Message says;
  std::map<SeatId, Route> routes;
};

TEST(Library, AnAdversaryCanSpeakUnpromptedInAnyType) {
  api::Setup setup = four_inputs();
  setup.protocol = "vss-reconst";
  for (const bool well_formed : {true, false}) {
    Heckler heckler;
    heckler.says =
        make_message(well_formed ? "vss.opening" : "vss.deal", {Content::list({Element{5}})});
    const Outcome outcome = run(setup, heckler);
    EXPECT_TRUE(outcome.match());
    EXPECT_EQ(outcome.caught.at({4}).front(), well_formed ? "wrong-share" : "malformed");
  }
}

TEST(Library, AMessageIsMadeFromItsFieldsOrRefused) {
  const Content complaint = Content::list({0U, 3U, 200U, Content::list({Element{7}}), 0U});
  const Message inner = make_message("vss.complaints", {Content::list({complaint, complaint})});
  EXPECT_EQ(inner.skeleton, (std::vector<std::uint8_t>{2, 0, 3, 200, 1, 1, 0, 0, 3, 200, 1, 1, 0}));
  EXPECT_EQ(make_message("broadcast.announcement", {inner}).elements, (Values{{7}, {7}}));
  EXPECT_EQ(make_message("broadcast.announcement", {Message()}).skeleton.size(), 1U);
  EXPECT_EQ(std::ranges::count(message_types(), "aba.ballot"), 1);
  for (const std::vector<Content>& fields :
       {std::vector<Content>{1U}, {1U, 1U, 1U}, {1U, Element{1}}, {Content::list({}), 1U}})
    EXPECT_THROW(static_cast<void>(make_message("aba.ballot", fields)), Error);
  EXPECT_THROW(static_cast<void>(make_message("lottery", {})), Error);
}

TEST(Library, AnAsynchronousAdversaryIsAskedToSpeakToo) {
  struct Counting final : ActiveAdversary {
    void see(const Message& message) override { latest = message; }
    std::vector<Message> speak(std::uint64_t /*round*/) override {
      if (latest.type.empty()) return {};
      Message reply = make_message("aba.decided", {1U});
      const Route r = latest.route;
      reply.route = {r.to, r.from, r.stage, r.instance, r.receiver, r.sender};
      reply.channel = std::exchange(latest, {}).channel;
      return {reply};
    }
    Message latest;
  } adversary;
  const Outcome outcome = run({.protocol = "gen-rand",
                               .parties = 5,
                               .corrupt = {{4}},
                               .quorum_size = 5,
                               .network = "async",
                               .beyond_threshold = true},
                              adversary);
  EXPECT_TRUE(outcome.match() && outcome.deviations > 0 && outcome.caught.contains({4}));
}

}  // namespace
}  // namespace qmpc::api
