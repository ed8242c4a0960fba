#include <fmt/core.h>

#include "impl/agreement/quorum_message.hpp"
#include "properties/checks/checks.hpp"
#include "properties/proofs/broadcast_search.hpp"
#include "properties/proofs/theories.hpp"
#include "properties/search/scripted.hpp"

namespace qmpc {
namespace {

Finding broadcast_search(const Effort& /*effort*/) {
  const Exploration sound = explore_broadcast();
  Finding finding{Evidence::exhaustive, true, {}, sound.runs};
  finding.require(!sound.violation, sound.violation.value_or(""));
  finding.conclude(fmt::format("q = 4 on bits: {:.2g} strategies of one corrupt seat, in {} states",
                               sound.strategies, sound.states));
  for (const std::size_t f : {0U, 2U}) {
    const auto violation = explore_broadcast(f).violation;
    finding.controls.push_back(
        {fmt::format("thresholds for f = {}", f), violation.has_value(), violation.value_or("")});
  }
  return finding;
}

Task<> relay_one(Seat& me, std::size_t q, Payload& heard) {
  if (me.id().value() < q) me.send(SeatId(q), encode(Relay{{}, {0}}));
  co_await me.next_round();
  if (me.id().value() == q) heard = hear_quorum(me, {0, q});
}

// Each liar says the truth, one of two lies, or nothing. Gives the number of runs that went wrong.
std::size_t misheard(std::size_t q, const PartySet& liars, std::size_t& runs) {
  const Field field(17);
  std::size_t wrong = 0;
  for (std::size_t code = 0; code < (std::size_t{1} << (2 * liars.size())); ++code, ++runs) {
    Payload heard;
    ScriptedRun(field, q + 1, liars, [&](Round /*now*/, auto /*seen*/, auto& out) {
      auto rest = static_cast<std::uint32_t>(code);
      for (const PartyId liar : liars) {
        if (rest % 4 != 3)
          out.push_back(ScriptedRun::message(liar.value() - 1, q, encode(Relay{{}, {rest % 4}})));
        rest /= 4;
      }
    }).run([&](Seat& me) { return relay_one(me, q, heard); });
    if (heard != encode(Relay{{}, {0}})) ++wrong;
  }
  return wrong;
}

Finding quorum_messages(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (std::size_t q = 4; q <= 10; ++q) {
    for (std::size_t mask = 0; mask < (std::size_t{1} << q); ++mask) {
      PartySet liars;
      for (std::size_t s = 0; s < q; ++s) {
        if ((mask >> s) % 2 == 1) liars.emplace(s + 1);
      }
      if (liars.size() != threshold::tolerated(q)) continue;
      finding.require(misheard(q, liars, finding.trials) == 0,
                      fmt::format("a good quorum of {} was misheard", q));
    }
  }
  finding.conclude(
      "q = 4 to 10: every set of f seats, each saying the truth, one of two lies, or nothing");
  std::size_t runs = 0;
  finding.controls.push_back(
      {"half the quorum corrupt", misheard(4, {PartyId(1), PartyId(2)}, runs) > 0});
  return finding;
}

}  // namespace

Finding prove_all(const Theory& theory) {
  Finding finding{Evidence::proved, true, {}, theory.theorems.size()};
  for (const Theorem& theorem : theory.theorems) {
    const Attempt attempt = prove(theorem);
    finding.require(attempt.proved, theorem.statement + ": " +
                                        attempt.counterexample.value_or("the solver gave up"));
  }
  finding.conclude(
      fmt::format("Z3 proves {} statements for {}", theory.theorems.size(), theory.scope));
  for (const Nudge& nudge : theory.nudges) {
    Control& control =
        finding.controls.emplace_back(fmt::format("{} {:+}", nudge.quantity, nudge.by));
    for (const Theorem& theorem : theory.theorems) {
      const auto counterexample = prove(theorem, nudge).counterexample;
      if (!counterexample) continue;
      control = {control.name, true,
                 fmt::format("'{}' fails at {}", theorem.statement, *counterexample)};
      break;
    }
  }
  return finding;
}

std::vector<Check> formal_checks() {
  return {{"broadcast-search", broadcast_search},
          {"sync-thresholds", [](const Effort&) { return prove_all(synchronous_thresholds()); }},
          {"quorum-messages", quorum_messages}};
}

}  // namespace qmpc
