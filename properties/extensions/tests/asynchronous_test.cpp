#include "impl/paper/counting/count_tree.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/engine/correctness.hpp"
#include "properties/engine/tests/support.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"
#include "runs/scripted.hpp"
#include "runs/trials/subjects.hpp"

namespace qmpc {
namespace {

TEST(FeldmanMicali, MatchesTheSameFunctionalityAsThePhaseKing) {
  for (std::size_t q = 4; q <= 13; ++q) {
    EXPECT_TRUE(no_counterexample(
        check_family({"feldman-micali", q, q}, depth_factor() * 8000 / (q * q), 1).search));
  }
}

TEST(AsyncMpc, ThePapersGadgetMultipliesUnderAttack) {
  for (const char* name : {"random", "wrong-product"}) {
    const Evaluation e = evaluate(Example{.n = 17,
                                          .q = 9,
                                          .corrupt = {8, 9},
                                          .attack = attack_named(name),
                                          .seating = Seating::paper,
                                          .circuit = *builtin_circuit("product", 3),
                                          .network = Network::async}
                                      .scenario());
    EXPECT_TRUE(e.faults.empty()) << name;
    EXPECT_NE(e.output.wires, Values(1)) << name;
    EXPECT_TRUE(e.report.blames.contains({PartyId(8), Offence::wrong_share})) << name;
  }
}

TEST(AsyncMpc, WaitsForInputsThroughACountTreeWithTwoSubtrees) {
  constexpr std::size_t n = 530;
  Example example{.n = n,
                  .q = 9,
                  .corrupt = {},
                  .attack = {{Tactic::starve}, {Tactic::wrong_relay}},
                  .network = Network::async};
  for (std::size_t id = 100; id < 120; ++id) example.corrupt.push_back(id);
  example.circuit = {Domain::field,
                     std::vector<std::size_t>(n, 1),
                     {gates::add(WireId(0), WireId(n - 1))},
                     {{WireId(n)}}};
  const CountTree tree(CountParameters::repaired(n, n - 20));
  ASSERT_EQ(tree.parameters().subtrees.size(), 2U);
  std::size_t between_subtrees = 0;
  const Evaluation e = evaluate(example.scenario(), {.tap = [&](Round, const Envelope& m) {
                                  const bool forwarded =
                                      tree.leaves(0).contains(NodeId(m.sender.value() / 9)) &&
                                      tree.leaves(1).contains(NodeId(m.receiver.value() / 9));
                                  if (m.instance == InstanceId(Stage::count, 0) && forwarded)
                                    ++between_subtrees;
                                }});
  EXPECT_TRUE(e.faults.empty());
  EXPECT_EQ(e.output.included_count, n - 20);
  EXPECT_FALSE(e.ideal.included.contains(PartyId(1)));
  EXPECT_GE(between_subtrees, 81 * (n - 20) / 2);
}

}  // namespace
}  // namespace qmpc
