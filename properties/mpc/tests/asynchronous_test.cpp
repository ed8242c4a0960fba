
#include "impl/async/clique.hpp"
#include "impl/circuits/builtins.hpp"
#include "impl/counting/count_tree.hpp"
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

TEST(AsyncMpc, EachNamedAdversaryActsAndLoses) {
  const Circuit circuit = Example::one_gate(gates::bit_xor(WireId(0), WireId(1)), Domain::bits);
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.attacks_mpc(Network::async)) continue;
    const Evaluation e = evaluate(Example{.n = 9,
                                          .q = 9,
                                          .corrupt = {2},
                                          .attack = attack.moves,
                                          .circuit = circuit,
                                          .network = Network::async}
                                      .scenario());
    EXPECT_TRUE(e.faults.empty()) << attack.name;
    // Only Thresh-Count by itself has outside events.
    EXPECT_EQ(e.report.deviations.any(), attack.name != "none" && !attack.name.ends_with("-flags"))
        << attack.name;
    if (attack.name == "non-bit") {
      EXPECT_TRUE(e.report.blames.contains({PartyId(2), Offence::non_bit}));
      EXPECT_FALSE(e.ideal.included.contains(PartyId(2)));
    }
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

TEST(Aba, NeedsNoCoinWhenInputsAreUnanimous) {
  std::size_t elements = 0;
  std::size_t ones = 0;
  const Conditions conditions{default_prime, 5, {PartyId(5)}, attack_named("split-votes"), {}, 1,
                              Network::async};
  run_seats(
      conditions,
      [&](const Channel& me, AsyncToolbox& tools) {
        AsyncAgreement& aba = tools.aba(me, {5, 1});
        if (me.id() != SeatId(4)) aba.decision.then([&] { ones += aba.decision.get() ? 1U : 0U; });
        aba.propose(me.id() != SeatId(4));
      },
      [&](Round, const Envelope& e) { elements += e.payload.elements().size(); });
  EXPECT_EQ(ones, 4U);
  EXPECT_EQ(elements, 0U);
}

TEST(Cliques, AreFoundWheneverThereIsOne) {
  Stream stream(1, "graphs");
  std::size_t found = 0;
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<std::vector<bool>> confirms(9, std::vector<bool>(9, true));
    for (std::size_t cuts = stream.below(7); cuts > 0; --cuts)
      confirms[stream.below(9)][stream.below(9)] = false;
    const auto is_clique = [&](unsigned set) {
      for (unsigned pair = 0; pair < 81; ++pair) {
        if ((set >> (pair / 9)) % 2 == 1 && (set >> (pair % 9)) % 2 == 1 &&
            !confirms[pair / 9][pair % 9])
          return false;
      }
      return std::popcount(set) >= 7;
    };
    bool exists = false;
    for (unsigned set = 0; set < 512; ++set) exists = exists || is_clique(set);
    unsigned set = 0;
    for (const SeatId seat : find_clique(confirms, 2).value_or(std::vector<SeatId>()))
      set |= 1U << seat.value();
    ASSERT_EQ(is_clique(set), exists);
    found += exists ? 1 : 0;
  }
  EXPECT_TRUE(found > 100 && found < 400);
}

}  // namespace
}  // namespace qmpc
