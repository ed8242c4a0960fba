#include "adversaries/recipe.hpp"

#include "adversaries/rule.hpp"

namespace qmpc {
namespace {

// A scheduler of its own meets every tactic oftener than one among the ploys would.
constexpr std::array schedulers{Tactic::starve, Tactic::starve, Tactic::starve_instances,
                                Tactic::isolate, Tactic::lifo};

// The attack with a ploy for each move.
Attack single_moves(const Attack& attack) {
  Attack all;
  for (const Ploy& ploy : attack) {
    if (ploy.choices.empty()) all.push_back(ploy);
    for (std::size_t at = 0; at < ploy.choices.size(); at += Rule::bytes) {
      const auto rule =
          std::span(ploy.choices).subspan(at, std::min(Rule::bytes, ploy.choices.size() - at));
      all.push_back({ploy.tactic, ploy.percent, ploy.from_round, {rule.begin(), rule.end()}});
    }
  }
  return all;
}

}  // namespace

Ploy pick_ploy(const Target& target, const Pick& pick) {
  std::vector<Tactic> suitable;
  for (std::size_t i = 0; i <= static_cast<std::size_t>(Tactic::coin_aware); ++i) {
    const auto tactic = static_cast<Tactic>(i);
    const bool aimless =
        (tactic >= Tactic::bias && tactic <= Tactic::flood_polls && !target.elections) ||
        (tactic >= Tactic::early_flags && tactic <= Tactic::twins);
    if (!aimless && (target.network == Network::async || !is_async_only(tactic)))
      suitable.push_back(tactic);
  }
  // Most tactics find nothing in the messages of Section 7, so its own come oftener.
  for (int k = 0; target.elections && k < 8; ++k)
    suitable.insert(suitable.end(),
                    {Tactic::rig_election, Tactic::rival_string, Tactic::equivocate});
  if (target.elections && target.network == Network::async)
    suitable.insert(suitable.end(), 4, Tactic::stragglers);
  const Tactic tactic = suitable[pick(0, suitable.size() - 1)];
  const std::array<std::uint32_t, 4> percents{100, 50, is_generic(tactic) ? 15U : 100U,
                                              is_generic(tactic) ? 4U : 30U};
  const std::size_t timing = pick(0, 255);
  const std::array<std::size_t, 4> rounds{0, 0, timing / 16, timing / 16 * 9};
  return {tactic, percents.at(timing % 4), rounds.at(timing / 4 % 4)};
}

Bytes pick_rule(const Pick& pick) {
  Bytes choices;
  for (const std::size_t range : Rule::ranges)
    choices.push_back(static_cast<std::uint8_t>(pick(0, range - 1)));
  return choices;
}

void AttackRecipe::pick_mix(const Pick& pick) {
  named = pick(0, 3 * named_attacks().size());
  twins = pick(0, 4) == 4;
  ambush = std::array{0U, 0U, 0U, 0U, 0U, 100U, 100U, 50U}.at(pick(0, 7));
  scheduler = 2 * schedulers.size() - pick(0, 2 * schedulers.size());
}

Attack AttackRecipe::attack(const Target& target, std::uint64_t seed, bool non_bits) const {
  Attack attack;
  if (twins) attack.push_back({Tactic::twins});
  if (non_bits) attack.push_back({Tactic::non_bit});
  if (target.network == Network::async && scheduler < schedulers.size())
    attack.push_back({schedulers.at(scheduler)});
  if (ambush > 0 && target.network == Network::async) {
    attack.push_back({Tactic::ambush, static_cast<std::uint32_t>(ambush)});
    // Other ploys would often give the corrupt seats away, or drown the victims' plight.
    if (seed % 2 == 1) return attack;
  }
  if (named < named_attacks().size()) {
    const NamedAttack& known = named_attacks()[named];
    const bool suits = known.attacks_mpc(target.network) || target.elections;
    if (suits && (target.branches || !branches_on_values(known.ploys)))
      attack.insert(attack.end(), known.ploys.begin(), known.ploys.end());
  }
  attack.insert(attack.end(), ploys.begin(), ploys.end());
  if (!rules.empty()) attack.push_back({Tactic::rules, 100, 0, rules});
  if (!rules.empty() && !target.branches) keep_from_branching(attack.back().choices);
  return attack;
}

std::size_t moves_of(const Attack& attack) { return single_moves(attack).size(); }

bool with_fewer_moves(const Attack& attack, const Breaks& breaks) {
  const Attack all = single_moves(attack);
  if (all.empty()) return false;
  if (breaks({}, 1)) return true;
  for (std::size_t k = 0; k < all.size() && all.size() > 1; ++k) {
    Attack rest = all;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(k));
    if (breaks(rest, 1)) return true;
  }
  return all.size() > 1 && std::ranges::any_of(all, [&](const Ploy& one) {
           return breaks({{one.tactic, 100, 0, one.choices}}, shrinking_seeds);
         });
}

bool with_plainer_moves(const Attack& attack, const Breaks& breaks) {
  for (std::size_t k = 0; k < attack.size(); ++k) {
    Attack plain = attack;
    plain[k].percent = 100;
    plain[k].from_round = 0;
    if (plain != attack && breaks(plain, 1)) return true;
  }
  return false;
}

}  // namespace qmpc
