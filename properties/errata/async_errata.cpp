#include <algorithm>

#include <fmt/format.h>

#include "impl/agreement/common_subset.hpp"
#include "impl/agreement/quorum_message.hpp"
#include "impl/algebra/berlekamp_welch.hpp"
#include "impl/counting/quorum_count.hpp"
#include "impl/mpc/async_input.hpp"
#include "impl/mpc/async_setup.hpp"
#include "properties/counting/tails.hpp"
#include "properties/errata/errata.hpp"
#include "properties/search/agreement_rounds.hpp"
#include "properties/search/examples.hpp"
#include "properties/search/scripted.hpp"
#include "properties/trials/subjects.hpp"
#include "spec/functionalities/ba.hpp"

namespace qmpc {
namespace {

Conditions async_conditions(std::size_t n, const Effort& effort, PartySet corrupt = {},
                            Attack attack = {}) {
  return {default_prime, n, std::move(corrupt), std::move(attack), {}, effort.seed, Network::async};
}

// The subset that 27 seats agree on while six honest seats of Q_v are slow; empty if they wait.
std::vector<bool> subset_without_six(std::size_t may_omit, const Effort& effort) {
  std::vector<bool> chosen;
  run_seats(async_conditions(27, effort), [&](const Channel& me, AsyncToolbox& tools) {
    auto& subset = me.make<CommonSubset>(me, tools, Committee{27, may_omit}, 27, may_omit);
    subset.chosen.then([&] { chosen = subset.chosen.get(); });
    for (std::size_t k = 0; k < 27; ++k) {
      if (k < 9 || k >= 15) subset.ready(k);
    }
  });
  return chosen;
}

Demonstration gadget_omissions(const Effort& effort) {
  const std::vector<bool> chosen =
      subset_without_six(threshold::async_block_tolerated(std::size_t{27}), effort);
  SharesBySeat r_v(9);
  for (std::size_t s = 0; s < 9 && !chosen.empty(); ++s) {
    if (chosen[9 + s]) r_v[s] = {Share{{s == 8 ? 1U : 0U}}};
  }
  const auto left = std::ranges::count_if(r_v, [](const auto& share) { return share.has_value(); });
  const Checked repaired = check(Example{.subject = "gadget",
                                         .n = 27,
                                         .q = 9,
                                         .attack = attack_named("starve-child"),
                                         .seating = Seating::paper,
                                         .seed = effort.seed,
                                         .network = Network::async}
                                     .scenario());
  return {left == 3 && !decode_batch(Field(), r_v, 1, 1),
          fmt::format("at q = 9, the 27 seats go on with {} of Q_v's shares; with one of those "
                      "wrong, r_v cannot be decoded",
                      left),
          repaired.faults.empty() && repaired.report.deviations.by(Tactic::starve_child) > 0,
          "each quorum's input leaves out at most f, and the gadget multiplies rightly while Q_v "
          "is starved"};
}

// Protocol 3 as far as it goes: each member adds up the first q - f sharings that finish for it.
class FirstComeGenRand final : public AsyncToolbox {
  Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& quorum,
                                       std::size_t /*count*/) override {
    auto& result = me.make<Future<std::vector<Share>>>();
    auto& sum = me.make<std::pair<Share, std::size_t>>();
    for (const SeatId dealer : quorum.members()) {
      AsyncSharing& sharing = avss(me.child(dealer.value()), quorum, {dealer, 1});
      sharing.rows.then([&, me, enough = quorum.overwhelming()] {
        sum.first = {me.field().add(sum.first.value, sharing.rows.get().share(0).value)};
        if (++sum.second == enough) result.set({sum.first});
      });
      if (dealer == me.id())
        sharing.deal({Bivariate::hiding(me.tape().element(Use::mask), quorum.f, me.tape())});
    }
    return result;
  }
};

Demonstration gen_rand_sets(const Effort& effort) {
  constexpr std::size_t runs = 20;
  FirstComeGenRand printed;
  std::array<std::size_t, 2> broken{};
  for (std::uint64_t run = 0; run < runs; ++run) {
    const Scenario s = Example{.subject = "gen-rand",
                               .n = 5,
                               .q = 5,
                               .seed = effort.seed + run,
                               .network = Network::async}
                           .scenario();
    broken[0] += check(s, {.async_tools = &printed}).faults.size();
    broken[1] += check(s).faults.size();
  }
  return {broken[0] > 0,
          fmt::format(
              "with no cheating at all, the sums lie on no polynomial in {} of {} runs at q = 5",
              broken[0], runs),
          broken[1] == 0, fmt::format("with a common subset that happens in {}", broken[1])};
}

Task<> cast_vote(InputVote& vote, bool bit, std::set<bool>& results) {
  results.insert(co_await vote.cast(bit));
}

// Seats 0 to 6 and the corrupt seat 8 sent flags, which is 7/8. Seat 8 now votes no, as seat 7
// does, and as many yes votes as may be left out are slow.
std::set<bool> vote_after_counting(std::size_t may_omit, const Effort& effort) {
  std::set<bool> results;
  run_seats(async_conditions(9, effort), [&](const Channel& me, AsyncToolbox& tools) {
    auto& vote = me.make<InputVote>(me, tools, Committee{9, may_omit}, may_omit);
    if (me.id().value() >= may_omit) me.spawn(cast_vote(vote, me.id().value() < 7, results));
  });
  return results;
}

Demonstration vote_omissions(const Effort& effort) {
  return {vote_after_counting(threshold::async_block_tolerated(std::size_t{9}), effort) ==
              std::set{false},
          "at q = 9 an input with eight flags is counted, two honest votes are left out, and it "
          "loses with 5 of the 6 votes needed",
          vote_after_counting(threshold::async_tolerated(std::size_t{9}), effort) == std::set{true},
          "with at most f left out, it wins"};
}

Demonstration async_broadcast(const Effort& effort) {
  // The sender, seat 4, reaches only seats 0 to 2. Those start the agreement, and seat 3 cannot.
  std::size_t decided = 0;
  run_seats(async_conditions(5, effort, {PartyId(5)}, {{Tactic::drop}}),
            [&](const Channel& me, AsyncToolbox& tools) {
              AsyncAgreement& aba = tools.aba(me, {5, 1});
              aba.decision.then([&] { ++decided; });
              if (me.id().value() < 3) aba.propose(true);
            });
  const Checked repaired = check(Example{.subject = "input",
                                         .n = 9,
                                         .q = 9,
                                         .corrupt = {1},
                                         .attack = {{Tactic::split_vote}, {Tactic::drop, 50}},
                                         .seed = effort.seed,
                                         .network = Network::async}
                                     .scenario());
  return {
      decided == 0,
      fmt::format(
          "a sender that reaches three of four honest members leaves {} of them with a decision",
          decided),
      repaired.faults.empty() && repaired.report.deviations.total > 0,
      "with reliable broadcast and a vote that never waits for the owner, the input stage ends "
      "under such an owner"};
}

// How many quorums hear Done when all 48 raise their flags towards a threshold of 8.
std::size_t quorums_told(bool jointly, const Effort& effort) {
  const Scenario s =
      Example{.n = 48, .q = 9, .corrupt = {}, .seed = effort.seed, .network = Network::async}
          .scenario();
  const AsyncPlan setup(s.circuit, s.quorums(), s.seating, 0);
  const CountTree tree(CountParameters::repaired(48, 8));
  std::set<QuorumId> told;
  World world(s.conditions, {});
  world.run_async(
      [&](AsyncParty& party) {
        for (const auto& [i, post] : PostSeats(party, setup, Stage::count).in_quorum) {
          const CountingSeat seat{&party, post, &tree, setup.plan.committee()};
          auto& separate = post.make<Future<Values>>();
          Values draws(seat.draws());
          post.tape().draw(Use::mask, draws);
          separate.set(draws);
          auto& count = post.make<QuorumCount>(
              seat, jointly ? draw_destinations(world.async_tools(), seat) : separate);
          count.done.then([&told, quorum = i] { told.insert(quorum); });
          count.raise();
        }
      },
      9);
  return told.size();
}

Demonstration quorum_as_node(const Effort& effort) {
  const std::size_t separately = quorums_told(false, effort);
  const std::size_t jointly = quorums_told(true, effort);
  return {separately == 0,
          fmt::format("when members pick their own leaves, 48 flags against a threshold of 8 bring "
                      "Done to {} quorums",
                      separately),
          jointly == 48,
          fmt::format("when each quorum draws its destinations jointly, to {}", jointly)};
}

Demonstration restart_trick(const Effort& effort) {
  const std::size_t runs = effort.trials(400);
  const std::vector<std::size_t> tail = aba_coin_tail(runs, effort.seed);
  bool geometric = !tail.empty();
  double allowed = 1;
  for (const std::size_t count : tail) {
    geometric = geometric && confidence_limits(count, runs).low <= allowed;
    allowed *= 1 - spec::coin_fairness;
  }
  // log N tries that each fail with chance 1/2 all fail with chance 1/N.
  constexpr double seats = 3 * 161;
  constexpr double gates = 1024;
  return {gates / seats > 1,
          fmt::format("no party has a clock to abandon a try by; and at n = m = 1024, q = 161, log "
                      "N tries give a union bound of {:.1f}",
                      gates / seats),
          geometric,
          fmt::format(
              "no restart is needed: of {} runs of ABA under attack, those with more than k = 0, "
              "1, ... coins number {}, 0, which is within (3/4)^k",
              runs, fmt::join(tail, ", "))};
}

}  // namespace

std::vector<Erratum> async_errata() {
  return {{"gadget-omissions", "Section 4.2 and Lemma 4", gadget_omissions},
          {"gen-rand-sets", "Section 4.2, change 4", gen_rand_sets},
          {"vote-omissions", "Protocol 4, step 3", vote_omissions},
          {"async-broadcast", "Section 4.2.1", async_broadcast},
          {"quorum-as-node", "Section 6.5", quorum_as_node},
          {"restart-trick", "Section 4.2.2", restart_trick}};
}

}  // namespace qmpc
