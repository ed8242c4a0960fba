#include "properties/paper/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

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
  finding.controls.push_back({"field elements reduced modulo k", !spread([](const Values& tossed) {
                                return std::vector{
                                    static_cast<std::uint32_t>(tossed[0].residue % 5),
                                    static_cast<std::uint32_t>(tossed[1].residue % 5)};
                              })});
  return finding;
}

// A committee has polylog(n) seats, so any polynomial in them will do.
Finding election_costs(const Effort& effort) {
  const auto growth = [&](double degree) {
    const auto cost = [&](std::size_t k) {
      const auto elect = [](Seat& me, Toolbox& tools) -> Task<> {
        const std::size_t seats = me.roster().size();
        co_await toss_together(me, tools, Committee::of_quorum(seats), seats / 2 + 1);
      };
      return run_in_rounds(under_attack(k, 1, "random", effort.seed), elect).cost;
    };
    const auto rounds = [](std::size_t k) {
      return Blocks().vss_rounds(Committee::of_quorum(k)) + 1;
    };
    const Cost small = cost(4);
    const Cost large = cost(32);
    return std::max(ratio(large.bytes_max, small.bytes_max) / std::pow(8, degree),
                    ratio(rounds(32), rounds(4)) / 8);
  };
  Finding finding{Evidence::sampled, true, {}, 2};
  finding.require(growth(4) <= 1, "an election costs too much");
  finding.conclude(
      "from 4 to 32 seats under `random`, bytes grow by less than the fourth power and rounds at "
      "most linearly; one run at each size, and so no error bound");
  finding.controls.push_back({"a bound that is linear in the seats", growth(1) > 1});
  return finding;
}

Demonstration election_steps(const Effort& /*effort*/) {
  // As printed: two sums modulo k = 5, each with an honest term. The lowest free seat fills up.
  const Field field(7);
  bool sums_are_uniform = true;
  std::array<std::size_t, 5> wins{};
  for (std::size_t corrupt = 0; corrupt < 5; ++corrupt) {
    std::set<std::size_t> sums;
    for (std::size_t honest = 0; honest < 25; ++honest) {
      std::set<std::size_t> drawn{(honest + corrupt) % 5, (honest / 5 + corrupt) % 5};
      sums.insert((honest + corrupt) % 5);
      for (std::size_t seat = 0; drawn.size() < 2; ++seat) drawn.insert(seat);
      for (const std::size_t seat : drawn) ++wins.at(seat);
    }
    sums_are_uniform = sums_are_uniform && sums.size() == 5;
  }
  std::set<std::uint32_t> winners;
  bool no_repeats = true;
  for (std::uint64_t code = 0; code < 343; ++code) {
    const auto drawn = draw_winners(field, {{code % 7}, {code / 7 % 7}, {code / 49}}, 5, 2);
    winners.insert(drawn[0]);
    no_repeats = no_repeats && drawn[0] != drawn[1];
  }
  return {
      sums_are_uniform && wins.front() > wins.back(),
      fmt::format(
          "each sum is uniform whatever the corrupt add; but where two of five coincide and the "
          "lowest free seat fills up, the first seat wins {}% of the elections and the last {}%",
          wins.front() * 100 / 125, wins.back() * 100 / 125),
      winners.size() == 5 && no_repeats,
      "Gen-Rand and rejection give distinct winners that all members compute alike"};
}

}  // namespace

const Check subcommittee_tails_check{"subcommittee-tails", subcommittee_tails};
const Check winners_are_uniform_check{"winners-are-uniform", winners_are_uniform};
const Check election_costs_check{"election-costs", election_costs};

Claim lemma_14() {
  return Claim("lemma-14", "Elect-Subcommittee nearly keeps the honest fraction")
      .unchecked("the winners are c ln^3 n distinct seats, drawn uniformly",
                 "the printed draw fills up arbitrarily where winners coincide. Only our draw, by "
                 "rejection, is checked: for two of five seats over F_7",
                 {winners_are_uniform_check})
      .checked("with high probability they keep 1 - 1/ln n of the honest fraction",
               "for winners that are drawn uniformly: exact tails at c = 4 and a fraction of 3/4, "
               "n = 10^3 to 10^32",
               {subcommittee_tails_check})
      .unchecked("it takes polylog(n) bits and rounds",
                 "measured only for our draw over direct channels, in one synchronous toss among 4 "
                 "to 32 seats: at most the fourth power of the seats, and rounds linear in them",
                 {election_costs_check})
      .erratum({"election-steps", "Protocols 15 and 16", election_steps, 22, Kind::remark});
}

}  // namespace qmpc
