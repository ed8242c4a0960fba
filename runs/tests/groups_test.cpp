#include <gtest/gtest.h>

#include "impl/runtime/circuits/builtins.hpp"
#include "impl/runtime/circuits/gates.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"

namespace qmpc {
namespace {

Evaluation in_groups_of(std::size_t group, std::string_view adversary, Seating seating,
                        Schedule schedule, const Tap& tap = {}) {
  Scenario s = Example{.n = 9,
                       .q = 4,
                       .corrupt = {2, 7},
                       .attack = attack_named(adversary),
                       .seating = seating,
                       .circuit = *builtin_circuit("product", 9)}
                   .scenario();
  s.group = group;
  s.schedule = schedule;
  return evaluate(s, {.tap = tap});
}

// Every quorum is the four corrupt parties.
TEST(Groups, OneWithoutAnHonestPartyEndsToo) {
  for (const Cmpc cmpc : {Cmpc::bgw, Cmpc::linear}) {
    Scenario s =
        Example{.n = 5, .corrupt = {1, 2, 3, 4}, .attack = attack_named("twins"), .cmpc = cmpc}
            .scenario();
    s.group = 1;
    s.corrupt_seats = 4;
    const Evaluation e = evaluate(s);
    EXPECT_EQ(e.bad_quorums, 5U);
    EXPECT_EQ(e.group, 1U);
  }
}

// These adversaries look no further than the instance that they attack.
TEST(Groups, OutputsAndCountersDoNotDependOnThem) {
  for (const auto& [seating, schedule] : {std::pair(Seating::paper, Schedule::pipelined),
                                          {Seating::lean, Schedule::pipelined},
                                          {Seating::lean, Schedule::printed}}) {
    for (const char* adversary : {"none", "silent", "false-complaint", "wrong-product"}) {
      const Evaluation whole = in_groups_of(0, adversary, seating, schedule);
      ASSERT_EQ(whole.report.deviations.any(), adversary != std::string("none"));
      for (const std::size_t group : {1U, 3U, 100U}) {
        const Evaluation parts = in_groups_of(group, adversary, seating, schedule);
        EXPECT_EQ(parts.group, group);
        EXPECT_TRUE(parts.faults.empty() && parts.output == whole.output) << adversary;
        EXPECT_TRUE(parts.report.cost == whole.report.cost) << adversary;
        EXPECT_TRUE(parts.report.meter == whole.report.meter) << adversary;
        EXPECT_TRUE(parts.report.blames == whole.report.blames) << adversary;
      }
    }
  }
}

TEST(Groups, EveryAdversaryActsAndLoses) {
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.attacks_mpc(Network::sync) || attack.name == "none" || attack.name == "non-bit")
      continue;
    const Evaluation e = in_groups_of(1, attack.name, Seating::lean, Schedule::pipelined);
    EXPECT_TRUE(e.faults.empty() && e.report.deviations.any()) << attack.name;
  }
}

// The same number stands for other parties in other groups.
TEST(Groups, NoTwoDealTheSame) {
  std::set<Bytes> deals;
  std::size_t count = 0;
  const Evaluation e =
      in_groups_of(1, "none", Seating::lean, Schedule::pipelined, [&](Round, const Envelope& m) {
        if (m.payload.tag() != tag_of<Deal>) return;
        deals.insert(m.payload.to_bytes());
        ++count;
      });
  EXPECT_TRUE(e.faults.empty() && count > 100);
  EXPECT_EQ(deals.size(), count);
}

TEST(Phases, ALayerTakesTwoRoundsOnline) {
  const auto phases = [](std::size_t depth) {
    Example e{.corrupt = {}, .schedule = Schedule::pipelined};
    while (e.circuit.gates.size() < depth)
      e.circuit.gates.push_back(
          gates::multiply(WireId(e.circuit.wires() - 1), WireId(e.circuit.wires() - 2)));
    e.circuit.outputs = {{WireId(e.circuit.wires() - 1)}};
    return evaluate(e.scenario()).phases.value();
  };
  EXPECT_EQ(phases(11).offline.latency, phases(1).offline.latency);
  EXPECT_EQ(phases(11).online.latency, phases(1).online.latency + 20);
}

}  // namespace
}  // namespace qmpc
