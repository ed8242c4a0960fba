// A user's protocol calls each block, real and ideal, in both networks. So these tests also pin the
// names that docs/own-protocols.md promises.
#include "library/tests/support.hpp"

namespace own {
namespace {

Values word_in(const Field& field, const Payload& payload) {
  const auto word = decode<Word>(field, payload);
  return word ? Values(1, word->value) : Values();
}

constexpr Topic words{.tag = tag_of<Word>, .elements = 1};

Task<Values> agree(Seat& me, Blocks& tools, Committee all, Values input) {
  const std::vector<Payload> mine(1, encode(Word{input[0]}));
  const std::vector<Payload> agreed = co_await tools.ba(me, all, mine);
  co_return word_in(me.field(), agreed[0]);
}

Task<Values> announce_first(Seat& me, Blocks& tools, Committee all, Values input) {
  const std::vector<SeatId> senders(1, SeatId(0));
  const Payload mine = encode(Word{input[0]});
  const std::vector<Payload> said = co_await broadcast(me, tools, all, senders, mine, words);
  co_return word_in(me.field(), said[0]);
}

Task<Values> share_and_open(Seat& me, Blocks& tools, Committee all, Values input) {
  const Sharing sharing{all, {{.seat = SeatId(0), .secrets = 1}}};
  std::vector<Bivariate> mine;
  if (me.id() == SeatId(0)) mine.push_back(Bivariate::hiding(input[0], all.f, me.tape()));
  const Dealt dealt = co_await tools.vss_share(me, sharing, mine);
  co_return co_await vss_reconst(me, all, sum_of_shares(me.field(), dealt, 1));
}

// The product of the first two of so many inputs, and then those two.
Circuit product_among(std::size_t inputs) {
  return {.input_widths = std::vector<std::size_t>(inputs, 1),
          .gates = {gates::multiply(WireId(0), WireId(1))},
          .outputs = {{WireId(inputs)}, {WireId(0)}, {WireId(1)}}};
}

Task<Values> multiply_two(Seat& me, Blocks& tools, Committee all, Values input) {
  const Circuit circuit = product_among(2);
  const Computation computation{all, {{.holders = {0, 1}}, {.holders = {1, 1}}}, &circuit};
  const std::vector<Share> mine(me.id() < SeatId(2) ? 1 : 0, Share{input[0]});
  co_return co_await cmpc(me, tools, computation, mine);
}

Task<Values> async_agree(Channel me, AsyncBlocks& tools, Committee all, Values input) {
  AsyncAgreement& aba = tools.aba(me, all);
  aba.propose(input[0] == Element{1});
  const bool bit = co_await aba.decision.wait();
  co_return Values(1, Element{bit ? 1U : 0U});
}

Task<Values> async_announce(Channel me, AsyncBlocks& tools, Committee all, Values input) {
  AsyncBroadcast& one = tools.broadcast(me, all, SeatId(0), words);
  if (me.id() == SeatId(0)) one.announce(encode(Word{input[0]}));
  co_return word_in(me.field(), co_await one.delivered.wait());
}

Task<Values> async_share_and_open(Channel me, AsyncBlocks& tools, Committee all, Values input) {
  AsyncSharing& avss = tools.avss(me.child(0), all, {.seat = SeatId(0)});
  auto& opening = me.make<AvssReconst>(me.child(1), all, all.f, 1);
  if (me.id() == SeatId(0)) avss.deal({Bivariate::hiding(input[0], all.f, me.tape())});
  const Rows rows = co_await avss.rows.wait();
  opening.open({rows.share(0)});
  co_return co_await opening.secrets.wait();
}

Task<Values> async_multiply(Channel me, AsyncBlocks& tools, Committee all, Values input) {
  const AsyncTask task{
      all, {{.holders = all.members(), .degree = {}, .may_omit = all.f}}, product_among(all.size)};
  AsyncComputation& acmpc = tools.acmpc(me, task);
  acmpc.provide({Share{input[0]}});
  co_return co_await acmpc.compute(task.shape);
}

void unanimity_wins(const test::Run& run) {
  all_agree(run);
  const Values& one = run.inputs.at(run.outputs.begin()->first);
  const auto alike = [&](const auto& entry) { return run.inputs.at(entry.first) == one; };
  if (std::ranges::all_of(run.outputs, alike)) RC_ASSERT(run.outputs.begin()->second == one);
}

void first_is_heard(const test::Run& run) {
  all_agree(run);
  if (run.honest(SeatId(0))) RC_ASSERT(run.outputs.at(SeatId(0)) == run.inputs.at(SeatId(0)));
}

void product_is_right(const test::Run& run) {
  all_agree(run);
  const Values& out = run.outputs.begin()->second;
  EXPECT_EQ(out.at(0), run.field.mul(out.at(1), out.at(2)));
  // Asynchronously an honest input may be left out.
  if (run.honest(SeatId(1)))
    RC_ASSERT(out[2] == run.inputs.at(SeatId(1))[0] || out[2] == Element{});
}

bool if_anybody_does(const test::Run& run) { return run.honest(SeatId(0)) || !run.outputs.empty(); }

struct BlockCall {
  const char* name;
  test::Protocol protocol;
  void (*invariant)(const test::Run&);
  std::set<Ideal> ideal;
  bool on_bits = false;
};

class OwnCalls : public OwnProtocol {
 protected:
  // Each holds within the threshold, and the real one fails with one corrupt party more.
  static void expect_sound(const BlockCall& call, std::size_t n) {
    SCOPED_TRACE(call.name);
    test::Property property{.protocol = call.protocol,
                            .min_parties = n,
                            .max_parties = n + 1,
                            .tolerated = [](std::size_t) { return std::size_t{1}; },
                            .invariant = call.invariant,
                            .trials = 100};
    if (call.on_bits) property.inputs = test::each(rc::gen::arbitrary<bool>());
    if (call.protocol.on_events && call.invariant == first_is_heard)
      property.must_finish = if_anybody_does;
    with("");
    EXPECT_TRUE(test::holds(property));
    with("--control one-seat-more --trials 20000");
    EXPECT_TRUE(fails_with(property, {"counterexample"}));
    with("");
    property.ideal = call.ideal;
    EXPECT_TRUE(test::holds(property));
  }
};

TEST_F(OwnCalls, ToTheSynchronousBlocks) {
  expect_sound({"ba", agree, unanimity_wins, {Ideal::ba}, true}, 4);
  expect_sound({"broadcast", announce_first, first_is_heard, {Ideal::ba}}, 4);
  expect_sound({"vss", share_and_open, first_is_heard, {Ideal::vss}}, 4);
  expect_sound({"cmpc", multiply_two, product_is_right, {Ideal::cmpc}}, 4);
}

TEST_F(OwnCalls, ToTheAsynchronousBlocks) {
  expect_sound({"aba", async_agree, unanimity_wins, {Ideal::ba}, true}, 5);
  expect_sound({"broadcast", async_announce, first_is_heard, {Ideal::ba}}, 4);
  expect_sound({"avss", async_share_and_open, first_is_heard, {Ideal::vss}}, 5);
  expect_sound({"acmpc", async_multiply, product_is_right, {Ideal::cmpc}}, 5);
}

// It binds its votes before the coin opens, so the scheduler that splits by the coin cannot stall
// it.
TEST_F(OwnCalls, ToAbaWithAnIdealCoin) {
  EXPECT_TRUE(test::holds({.protocol = async_agree,
                           .inputs = test::each(rc::gen::arbitrary<bool>()),
                           .min_parties = 5,
                           .max_parties = 6,
                           .ideal = {Ideal::coin},
                           .invariant = unanimity_wins,
                           .trials = 500}));
}

TEST_F(OwnCalls, ToAHandlerInRounds) {
  EXPECT_TRUE(test::holds({.protocol = async_announce,
                           .network = Network::sync,
                           .invariant = first_is_heard,
                           .must_finish = if_anybody_does,
                           .trials = 200}));
}

TEST_F(OwnCalls, BeyondABlocksThresholdAreRefused) {
  EXPECT_TRUE(
      fails_with({.protocol = async_share_and_open, .max_parties = 4}, {"AVSS needs 4f < n"}));
  EXPECT_TRUE(fails_with({.protocol = agree, .tolerated = [](std::size_t n) { return n / 2; }},
                         {"agreement needs 3f < n"}));
  EXPECT_TRUE(
      fails_with({.protocol = share_and_open, .prime = 3}, {"needs a larger prime than 3"}));
}

}  // namespace
}  // namespace own
