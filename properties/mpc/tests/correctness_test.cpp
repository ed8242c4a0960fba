#include "properties/engine/correctness.hpp"

#include "properties/engine/tests/support.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

struct Protocol {
  std::string subject;
  Seating seating;
  std::size_t trials_at_four;
};

const std::vector<Protocol>& protocols() {
  using enum Seating;
  static const std::vector<Protocol> all{
      {"ba", lean, 1500},          {"broadcast", lean, 1500}, {"vss-share", lean, 1500},
      {"vss-reconst", lean, 1000}, {"cmpc", lean, 600},       {"gen-rand", lean, 800},
      {"input", lean, 800},        {"gadget", lean, 600},     {"gadget", paper, 60},
      {"output", lean, 600},       {"mpc", lean, 200},        {"mpc", paper, 24},
      {"mpc", flat, 300}};
  return all;
}

class Protocols : public testing::TestWithParam<std::size_t> {
 protected:
  static Family family(std::size_t min_q, std::size_t max_q) {
    const Protocol& protocol = protocols()[GetParam()];
    return {protocol.subject, min_q, max_q, {protocol.seating}};
  }
  static std::size_t trials(std::size_t q) {
    return depth_factor() * protocols()[GetParam()].trials_at_four * 16 / (q * q);
  }
};

INSTANTIATE_TEST_SUITE_P(All, Protocols, testing::Range<std::size_t>(0, protocols().size()),
                         [](const auto& which) {
                           std::string name =
                               protocols()[which.param].subject + "_" +
                               name_of(protocols()[which.param].seating, seating_names);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST_P(Protocols, MatchTheirFunctionalityAtEveryQuorumSize) {
  for (std::size_t q = 4; q <= 13; ++q) {
    const Campaign campaign = check_family(family(q, q), trials(q), 1);
    ASSERT_TRUE(no_counterexample(campaign.search));
    EXPECT_GT(campaign.attacked, 0U) << "q = " << q;
  }
}

TEST_P(Protocols, MatchTheirFunctionalityInEveryHybridModel) {
  Family hybrid = family(4, 7);
  hybrid.hybrids = true;
  const Campaign campaign = check_family(hybrid, trials(5), 1);
  EXPECT_TRUE(no_counterexample(campaign.search));
  EXPECT_GT(campaign.attacked, 0U);
}

TEST_P(Protocols, BreakWithOneCorruptSeatMore) {
  for (const std::size_t q : {4U, 7U, 10U}) {
    // Any two honest shares lie on a line. There it is privacy that breaks, which the views show.
    if (q == 4 && family(q, q).subject == "gen-rand") continue;
    if (q == 10 && family(q, q).seatings.front() == Seating::paper) continue;
    EXPECT_TRUE(break_family(family(q, q), 400, 1).counterexample) << "q = " << q;
  }
}

TEST(Generators, ReachEveryTacticAndEveryOffence) {
  const Campaign campaign = check_family({}, 300, 2);
  ASSERT_TRUE(no_counterexample(campaign.search));
  for (std::size_t i = 0; static_cast<Tactic>(i) <= Tactic::non_bit; ++i)
    EXPECT_GT(campaign.deviations.by_tactic.at(i), 0U) << tactic_names.at(i);
  EXPECT_EQ(campaign.offences.size(), offence_names.size());
}

TEST(Generators, ShrinkAFailureToItsCause) {
  const Search found = search({"mpc", 4, 13}, 1000, 1, [](const Scenario& s) {
    return s.quorum_size < 6 ||
           std::ranges::count(s.conditions.attack, Tactic::impersonate, &Move::tactic) == 0 ||
           s.conditions.attack.front() == attack_named("random").front() ||
           s.conditions.attack.front() == attack_named("replay").front();
  });
  ASSERT_TRUE(found.counterexample);
  EXPECT_EQ(found.counterexample->quorum_size, 6U);
  EXPECT_EQ(found.counterexample->conditions.n, 6U);
  EXPECT_EQ(found.counterexample->circuit.gates.size(), 1U);
  EXPECT_EQ(found.counterexample->conditions.attack, Attack{{Tactic::impersonate}});
}

}  // namespace
}  // namespace qmpc
