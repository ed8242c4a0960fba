#include "properties/quorums/statements.hpp"

namespace qmpc {
namespace {

// The chance that too few of c ln^3 n winners are honest, times n, at its worst.
double subcommittee_risk(double c) {
  double worst = 0;
  for (const double log_n : {7.0, 14.0, 21.0, printed_logs[0], printed_logs[1]}) {
    const double winners = std::ceil(c * std::pow(log_n, 3));
    const auto most_corrupt = static_cast<std::size_t>(winners * (1 - (1 - 1 / log_n) * 0.75));
    worst = std::max(worst, std::exp(log_n) * binomial_above(static_cast<std::size_t>(winners),
                                                             0.25, most_corrupt - 1));
  }
  return worst;
}

Finding subcommittee_tails(const Effort& /*effort*/) {
  Finding finding{Evidence::computed, true, {}, 5};
  finding.require(subcommittee_risk(4) < 1, "the tail is above 1/n");
  finding.conclude(fmt::format(
      "n = 10^3 to 10^32, c = 4, honest fraction 3/4: the exact tail is at most {:.1e} of 1/n",
      subcommittee_risk(4)));
  finding.controls.push_back({"c = 1/10", subcommittee_risk(0.1) >= 1});
  return finding;
}

Finding winners_are_uniform(const Effort& /*effort*/) {
  // Every toss of three elements of F_7 in which none is skipped twice, for two winners out of
  // five.
  const Field field(7);
  const auto spread = [&](const std::function<std::vector<std::uint32_t>(const Values&)>& draw) {
    std::map<std::vector<std::uint32_t>, std::size_t> counts;
    for (std::uint64_t code = 0; code < 343; ++code) {
      const Values tossed{{code % 7}, {code / 7 % 7}, {code / 49}};
      const bool enough = tossed[0].residue < 5 ? tossed[1].residue < 4 || tossed[2].residue < 4
                                                : tossed[1].residue < 5 && tossed[2].residue < 4;
      if (enough) ++counts[draw(tossed)];
    }
    return counts.size() == 20 && std::ranges::all_of(counts, [&](const auto& entry) {
             return entry.second == counts.begin()->second;
           });
  };
  Finding finding{Evidence::exhaustive, true, {}, 343};
  finding.require(spread([&](const Values& tossed) { return draw_winners(field, tossed, 5, 2); }),
                  "some winners are likelier than others");
  finding.conclude("two of five seats over F_7: all 20 outcomes are equally likely");
  finding.controls.push_back({"sums modulo k, as printed", !spread([](const Values& tossed) {
                                return std::vector{
                                    static_cast<std::uint32_t>(tossed[0].residue % 5),
                                    static_cast<std::uint32_t>(tossed[1].residue % 5)};
                              })});
  return finding;
}

Demonstration election_steps(const Effort& /*effort*/) {
  // Two members add numbers from 1 to k = 5 in F_7; one is honest, and the other picks 5.
  const Field field(7);
  std::set<std::uint64_t> reachable;
  for (std::uint64_t honest = 1; honest <= 5; ++honest)
    reachable.insert(field.add({honest}, {5}).residue % 5);
  double distinct = 1;
  for (int drawn = 1; drawn < 4; ++drawn) distinct *= 1 - drawn / 32.0;
  std::set<std::uint32_t> winners;
  bool no_repeats = true;
  for (std::uint64_t code = 0; code < 343; ++code) {
    const auto drawn = draw_winners(field, {{code % 7}, {code / 7 % 7}, {code / 49}}, 5, 2);
    winners.insert(drawn[0]);
    no_repeats = no_repeats && drawn[0] != drawn[1];
  }
  return {reachable.size() < 5,
          fmt::format("summed in F_7, one corrupt choice leaves only {} of 5 seats able to win; "
                      "and 4 draws from 32 repeat in {:.0f}% of "
                      "elections, whereupon members add winners as they please",
                      reachable.size(), 100 * (1 - distinct)),
          winners.size() == 5 && no_repeats,
          "Gen-Rand and rejection give distinct winners that all members compute alike"};
}

}  // namespace

Claim lemma_14() {
  return {
      "lemma-14",
      "Elect-Subcommittee nearly keeps the honest fraction",
      {{"subcommittee-tails", subcommittee_tails}, {"winners-are-uniform", winners_are_uniform}},
      Verdict::holds_with_repair,
      "election-steps",
      {{"election-steps", "Protocols 15 and 16", election_steps, 22}}};
}

}  // namespace qmpc
