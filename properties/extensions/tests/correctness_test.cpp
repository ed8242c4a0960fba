#include "properties/engine/correctness.hpp"

#include "adversaries/rule.hpp"
#include "properties/engine/tails.hpp"
#include "properties/engine/tests/support.hpp"

namespace qmpc {
namespace {

struct Protocol {
  std::string subject;
  std::size_t trials;  // At the first size.
  Seating seating = Seating::lean;
  std::vector<std::size_t> sizes{4, 5, 6, 7, 8, 9, 10, 11, 12, 13};
  Network network = Network::sync;

  [[nodiscard]] Family family(std::size_t min_q, std::size_t max_q) const {
    return {.subject = subject,
            .min_q = min_q,
            .max_q = max_q,
            .seatings = {seating},
            .max_gates = network == Network::sync ? 6U : 3U,
            .network = network};
  }
};
void PrintTo(const Protocol& p, std::ostream* out) { *out << p.subject; }

std::vector<Protocol> protocols() {
  using enum Seating;
  std::vector<Protocol> all{
      {"ba", 1500},          {"broadcast", 1500}, {"vss-share", 1500},
      {"vss-reconst", 1000}, {"cmpc", 600},       {"gen-rand", 800},
      {"input", 800},        {"gadget", 600},     {"gadget", 60, paper, {4, 5, 6, 7, 8}},
      {"output", 600},       {"mpc", 200},        {"mpc", 24, paper, {4, 5, 7}},
      {"mpc", 300, flat}};
  const std::vector<std::size_t> blocks{5, 4, 6, 7, 8, 9, 10, 11, 12, 13};
  const std::vector<std::size_t> quorums{9, 12, 17};
  for (Protocol p : std::vector<Protocol>{{"broadcast", 400, lean, blocks},
                                          {"ba", 100, lean, blocks},
                                          {"quorum-ba", 200, lean, {9, 4, 10, 12, 17}},
                                          {"common-subset", 100, lean, blocks},
                                          {"vss-share", 1000, lean, blocks},
                                          {"vss-reconst", 400, lean, blocks},
                                          {"cmpc", 60, lean, blocks},
                                          {"gen-rand", 100, lean, blocks},
                                          {"input", 100, lean, quorums},
                                          {"gadget", 40, lean, quorums},
                                          {"gadget", 6, paper, {9}},
                                          {"output", 200, lean, quorums},
                                          {"mpc", 15, lean, {9, 10}},
                                          {"mpc", 80, flat, {5, 6, 9}}}) {
    p.network = Network::async;
    all.push_back(p);
  }
  return all;
}

class Protocols : public testing::TestWithParam<Protocol> {};
INSTANTIATE_TEST_SUITE_P(All, Protocols, testing::ValuesIn(protocols()), [](const auto& which) {
  std::string name = name_of(which.param.network, network_names) + "_" + which.param.subject + "_" +
                     name_of(which.param.seating, seating_names);
  std::ranges::replace(name, '-', '_');
  return name;
});

TEST_P(Protocols, MatchTheirFunctionalityAtEveryQuorumSize) {
  const Protocol& p = GetParam();
  for (const std::size_t q : p.sizes) {
    const double fewer = std::pow(ratio(p.sizes.front(), q), p.network == Network::sync ? 2 : 3);
    const auto trials = 3 + static_cast<std::size_t>(real(p.trials) * fewer);
    const Campaign campaign = check_family(p.family(q, q), depth_factor() * trials, 1);
    ASSERT_TRUE(no_counterexample(campaign.search));
    EXPECT_GT(campaign.attacked, 0U) << "q = " << q;
  }
}

TEST_P(Protocols, MatchTheirFunctionalityInEveryHybridModel) {
  const Protocol& p = GetParam();
  Family hybrid = p.family(
      p.sizes.front(), std::max<std::size_t>(p.sizes.front(), p.network == Network::sync ? 7 : 0));
  hybrid.hybrids = true;
  const Campaign campaign = check_family(hybrid, depth_factor() * p.trials, 1);
  EXPECT_TRUE(no_counterexample(campaign.search));
  EXPECT_GT(campaign.attacked, 0U);
}

TEST_P(Protocols, BreakWithOneCorruptSeatMore) {
  Protocol p = GetParam();
  p.sizes =
      p.network == Network::sync ? std::vector<std::size_t>{4, 7, 10} : std::vector{p.sizes[0]};
  for (const std::size_t q : p.sizes) {
    // Any two honest shares lie on a line. There it is privacy that breaks, which the views show.
    if ((q == 4 && p.subject == "gen-rand") ||
        (q > (p.subject == "mpc" ? 4 : 7) && p.seating == Seating::paper))
      continue;
    EXPECT_TRUE(break_family(p.family(q, q), 400, 1).counterexample) << "q = " << q;
  }
}

TEST(Generators, ReachEveryTacticAndEveryOffence) {
  const Campaign campaign = check_family({}, 300, 2);
  ASSERT_TRUE(no_counterexample(campaign.search));
  for (std::size_t i = 0; static_cast<Tactic>(i) <= Tactic::non_bit; ++i)
    EXPECT_GT(campaign.deviations.by_tactic.at(i), 0U) << tactic_names.at(i);
  for (const Tactic tactic : {Tactic::rules, Tactic::unprompted, Tactic::reactive, Tactic::twins})
    EXPECT_GT(campaign.deviations.by(tactic), 0U);
  EXPECT_EQ(campaign.offences.size(), offence_names.size());
}

TEST(Generators, ShrinkAFailureToItsCause) {
  const Search found = search({"mpc", 4, 13}, 1000, 1, [](const Scenario& s) {
    return s.quorum_size < 6 ||
           std::ranges::count(rules_of(s.conditions.attack, 0), Rule::Act::drop, &Rule::act) == 0 ||
           ploy_with(s.conditions.attack, Tactic::reactive) != nullptr;
  });
  ASSERT_TRUE(found.counterexample);
  EXPECT_EQ(found.counterexample->quorum_size, 6U);
  EXPECT_EQ(found.counterexample->conditions.n, 6U);
  EXPECT_EQ(found.counterexample->circuit.gates.size(), 1U);
  Bytes plainest(Rule::bytes);
  plainest.front() = static_cast<std::uint8_t>(Rule::Act::drop);
  EXPECT_EQ(found.counterexample->conditions.attack, (Attack{{Tactic::rules, 100, 0, plainest}}));
}

}  // namespace
}  // namespace qmpc
