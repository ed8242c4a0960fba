// Each method of comparing views, on a user's protocol in either network.
#include "library/tests/support.hpp"

namespace own {
namespace {

// The first seat tells everybody its input, under a pad or not. Nobody has an output.
template <bool Pads, class Me, class Tools>
Task<Values> whisper(Me& me, Tools& /*tools*/, Committee all, Values input) {
  const Element pad = Pads && me.id() == SeatId(0) ? me.tape().element(Use::mask) : Element{};
  if (me.id() == SeatId(0)) me.send(all.members(), Word{me.field().add(input[0], pad)});
  co_return Values();
}

template <class Me, class Tools>
Task<> noise(Me& me, Tools& /*tools*/, Committee all, test::IdealWorld& ideal) {
  ++ideal.shared<int>();
  if (me.id() == SeatId(0)) me.send(all.members(), Word{me.tape().element(Use::mask)});
  co_return;
}

test::BySeat nothing(const Field& /*field*/, const test::BySeat& /*inputs*/, Tape& /*coins*/) {
  return {};
}

class OwnViews : public OwnProtocol {
 protected:
  template <class Me, class Tools>
  static void expect_every_method_to_tell() {
    using enum ViewMethod;
    for (const ViewMethod method : {exact, exhaustive, sampled, relations}) {
      test::Property property{.protocol = whisper<true, Me, Tools>,
                              .max_parties = 4,
                              .views = test::Views{.functionality = nothing,
                                                   .simulator = noise<Me, Tools>,
                                                   .method = method},
                              .trials = 6};
      EXPECT_TRUE(test::holds(property));
      property.protocol = whisper<false, Me, Tools>;
      property.trials = 60;
      EXPECT_TRUE(fails_with(property, {"the views differ", "own.word from P1"}));
    }
  }
};

TEST_F(OwnViews, InRounds) { expect_every_method_to_tell<Seat, Blocks>(); }
TEST_F(OwnViews, OnEvents) { expect_every_method_to_tell<const Channel, AsyncBlocks>(); }

TEST_F(OwnViews, OnOtherInputsNeedNoSimulator) {
  const auto shifted = [](const test::Run& run) {
    test::BySeat others;
    if (run.honest(SeatId(0)))
      others[SeatId(0)] = {run.field.add(run.inputs.at(SeatId(0))[0], {1})};
    return others;
  };
  EXPECT_TRUE(test::holds({.protocol = whisper<true, Seat, Blocks>,
                           .controls = {{"no-pad", whisper<false, Seat, Blocks>}},
                           .views = test::Views{.other_inputs = shifted},
                           .trials = 20}));
  const auto all_new = [](const test::Run& run) {
    return test::BySeat{{*run.corrupt.begin(), Values(2)}};
  };
  EXPECT_TRUE(fails_with(
      {.protocol = whisper<true, Seat, Blocks>, .views = test::Views{.other_inputs = all_new}},
      {"changes the input of a corrupt seat"}));
}

TEST_F(OwnViews, IncludeTheHonestOutputs) {
  const auto own_inputs = [](const Field&, const test::BySeat& inputs, Tape&) { return inputs; };
  const auto calling = [](Seat& me, Blocks& tools, Committee all, test::IdealWorld& ideal) {
    ideal.call({});
    return noise(me, tools, all, ideal);
  };
  EXPECT_TRUE(fails_with(
      {.protocol = whisper<true, Seat, Blocks>, .views = test::Views{own_inputs, calling}},
      {"the output of P"}));
  const auto greedy = [](Seat& me, Blocks&, Committee, test::IdealWorld& ideal) -> Task<> {
    ideal.call({{me.id(), Values(1)}});
    co_return;
  };
  EXPECT_TRUE(fails_with(
      {.protocol = whisper<true, Seat, Blocks>, .views = test::Views{own_inputs, greedy}},
      {"in the simulator", "chooses only corrupt seats' inputs"}));
}

TEST_F(OwnViews, ThatCannotBeComparedDoNotPass) {
  const auto branching = [](Seat& me, Blocks&, Committee all, Values) -> Task<Values> {
    const Element x = me.tape().element(Use::mask);
    me.send(all.members(), Word{{x.residue % 2}});
    co_return Values();
  };
  const auto other = [](const test::Run& run) {
    return test::BySeat{{run.outputs.begin()->first, Values(2)}};
  };
  const auto same = [](const test::Run&) { return test::BySeat(); };
  EXPECT_TRUE(fails_with(
      {.protocol = whisper<false, Seat, Blocks>, .views = test::Views{.other_inputs = same}},
      {"never changed an input"}));
  EXPECT_TRUE(
      fails_with({.protocol = branching, .views = test::Views{.other_inputs = other}, .trials = 5},
                 {"too few views could be compared", "branches on its draws"}));
}

}  // namespace
}  // namespace own
