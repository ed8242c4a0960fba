#include "properties/search/agreement_rounds.hpp"

#include "impl/agreement/aba.hpp"
#include "impl/agreement/feldman_micali.hpp"
#include "properties/search/scripted.hpp"
#include "spec/error.hpp"

namespace qmpc {
namespace {

Task<> decide_by_fm(Seat& me, std::set<bool>& decisions, bool honest) {
  const bool bit = co_await feldman_micali(me, Committee::of_quorum(me.roster().size()),
                                           me.id().value() % 2 == 0);
  if (honest) decisions.insert(bit);
}

Task<> sit_for_fm(Party& party, const Conditions& conditions, std::set<bool>& decisions) {
  party.join({}, everybody(conditions.n), SeatId(party.id().value() - 1),
             [&decisions, honest = conditions.honest(party.id())](Seat& me) {
               return decide_by_fm(me, decisions, honest);
             });
  co_return;
}

}  // namespace

std::vector<std::size_t> feldman_micali_rounds(std::size_t q, std::size_t runs,
                                               std::uint64_t seed) {
  std::vector<std::size_t> rounds;
  for (std::size_t run = 0; run < runs; ++run) {
    const Roster corrupt = everybody(threshold::tolerated(q));
    const Conditions conditions{default_prime,           q,  {corrupt.begin(), corrupt.end()},
                                attack_named("rushing"), {}, seed * runs + run};
    std::set<bool> decisions;
    rounds.push_back(
        World(conditions, {})
            .run([&](Party& party) { return sit_for_fm(party, conditions, decisions); })
            .cost.latency);
    ensure(decisions.size() == 1, "Feldman-Micali agrees");
  }
  return rounds;
}

std::vector<std::size_t> aba_coin_tail(std::size_t runs, std::uint64_t seed) {
  const Field field;
  std::vector<std::size_t> tail;
  for (std::size_t run = 0; run < runs; ++run) {
    const Conditions conditions{default_prime,
                                5,
                                {PartyId(5)},
                                attack_named(run % 2 == 0 ? "steer-coin" : "split-votes"),
                                {},
                                seed * runs + run,
                                Network::async};
    std::size_t coins = 0;
    std::vector<bool> decisions;
    const auto count_coins = [&](Round /*depth*/, const Envelope& e) {
      const auto entered = decode<Entered>(field, e.payload);
      if (entered && conditions.honest(e.from) && entered->phase % 2 == 1)
        coins = std::max<std::size_t>(coins, entered->phase / 2 + 1);
    };
    run_seats(
        conditions,
        [&](const Channel& me, AsyncToolbox& tools) {
          AsyncAgreement& aba = tools.aba(me, {5, 1});
          if (me.id() != SeatId(4))
            aba.decision.then([&] { decisions.push_back(aba.decision.get()); });
          aba.propose(me.id().value() % 2 == 0);
        },
        count_coins);
    ensure(decisions == std::vector<bool>(4, decisions.at(0)), "ABA ends, and agrees");
    tail.resize(std::max(tail.size(), coins));
    for (std::size_t k = 0; k < coins; ++k) ++tail[k];
  }
  return tail;
}

}  // namespace qmpc
