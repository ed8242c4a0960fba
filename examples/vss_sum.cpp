// Each party has two numbers, and all learn the two sums. It is a coroutine in a synchronous
// network, for f < n/3, and calls VSS and broadcast.
//
//   ./vss_sum                            it holds, and its flawed twin is caught
//   ./vss_sum --control reused-mask      that twin's counterexample
#include <qmpc/test.hpp>

using namespace qmpc::kit;

namespace {

constexpr std::size_t width = 2;

struct Masked {
  static constexpr const char* name = "sum.masked";
  BOOST_HANA_DEFINE_STRUCT(Masked, (Values, values));
};

using Shares = std::vector<Share>;

// Every party shares masks r, and broadcasts x + r. That gives each seat its shares of every x. A
// party that fails at either step has the input 0.
Task<std::vector<Shares>> share_inputs(Seat& me, Blocks& tools, Committee all, Values input,
                                       bool reuses_mask) {
  const Field& field = me.field();
  std::vector<Bivariate> masks;
  Masked mine;
  Element r;
  for (const Element x : input) {
    if (masks.empty() || !reuses_mask) r = me.tape().element(Use::mask);
    masks.push_back(Bivariate::hiding(r, all.f, me.tape()));
    mine.values.push_back(field.add(x, r));
  }
  const Sharing sharing = Sharing::by_all_members(all, width);
  const Dealt dealt = co_await tools.vss_share(me, sharing, masks);

  const std::vector<SeatId> senders = seats_of(all.members());
  const Topic topic{.tag = tag_of<Masked>, .elements = width, .numbers = 1};
  const std::vector<Payload> said =
      co_await broadcast(me, tools, all, senders, encode(mine), topic);

  std::vector<Shares> shares(all.size, Shares(width));
  for (std::size_t owner = 0; owner < all.size; ++owner) {
    const std::optional<Masked> masked = decode<Masked>(field, said[owner]);
    if (!dealt[owner] || !masked || masked->values.size() != width) continue;
    for (std::size_t k = 0; k < width; ++k)
      shares[owner][k] = {field.sub(masked->values[k], dealt[owner]->share(k).value)};
  }
  co_return shares;
}

Shares added(const Field& field, const std::vector<Shares>& by_owner) {
  Shares sums(width);
  for (const Shares& shares : by_owner) {
    for (std::size_t k = 0; k < width; ++k) sums[k] = {field.add(sums[k].value, shares[k].value)};
  }
  return sums;
}

// With one mask for both numbers the sums are still right, but their difference is public.
template <bool ReusesMask>
Task<Values> sum(Seat& me, Blocks& tools, Committee all, Values input) {
  const std::vector<Shares> shares = co_await share_inputs(me, tools, all, input, ReusesMask);
  co_return co_await vss_reconst(me, all, added(me.field(), shares));
}

Values sums_of(const Field& field, const test::BySeat& inputs) {
  Values sums(width);
  for (const auto& [seat, input] : inputs) {
    for (std::size_t k = 0; k < width; ++k) sums[k] = field.add(sums[k], input[k]);
  }
  return sums;
}

test::BySeat ideal_sum(const Field& field, const test::BySeat& inputs, Tape& /*coins*/) {
  test::BySeat outputs;
  for (const auto& [seat, input] : inputs) outputs[seat] = sums_of(field, inputs);
  return outputs;
}

// It shares zeros, reads the corrupt inputs off the honest shares, and opens the true sums.
Task<> simulator(Seat& me, Blocks& tools, Committee all, test::IdealWorld& ideal) {
  const std::vector<Shares> shares = co_await share_inputs(me, tools, all, Values(width), false);
  test::BySeat chosen;
  for (const auto& [seat, given] : ideal.corrupt_inputs())
    chosen[seat] = co_await ideal.peek(me, shares[seat.value()]);
  const Values sums = ideal.call(chosen).begin()->second;
  const Shares steered = co_await ideal.steer(me, added(me.field(), shares), sums);
  co_await vss_reconst(me, all, steered);
}

const test::Inputs two_numbers =
    test::each(rc::gen::container<Values>(width, rc::gen::arbitrary<Element>()));

void all_get_the_same(const test::Run& run) {
  const Values due =
      run.corrupt.empty() ? sums_of(run.field, run.inputs) : run.outputs.begin()->second;
  for (const auto& [seat, output] : run.outputs) EXPECT_EQ(output, due);
}

TEST(Sum, IsAgreedOn) {
  EXPECT_TRUE(test::holds({.protocol = sum<false>,
                           .inputs = two_numbers,
                           .max_parties = 7,
                           .invariant = all_get_the_same,
                           .trials = 500}));
}

// The honest outputs are part of the views, so this also shows them to be right under attack.
TEST(Sum, ShowsNothingButTheSums) {
  EXPECT_TRUE(test::holds({.protocol = sum<false>,
                           .controls = {{"reused-mask", sum<true>}},
                           .inputs = two_numbers,
                           .max_parties = 5,
                           .views = test::Views{.functionality = ideal_sum, .simulator = simulator},
                           .trials = 20}));
}

}  // namespace

int main(int argc, char** argv) { return test::main(argc, argv); }
