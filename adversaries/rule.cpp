#include "adversaries/rule.hpp"

namespace qmpc {
namespace {

// Each act in its own place, and then the richer ones again.
constexpr auto acts = [] {
  using enum Rule::Act;
  return std::array{edit,  drop, repeat, borrow, invent, reshare, speak,  mislead,
                    delay, edit, edit,   edit,   speak,  speak,   repeat, invent};
}();
constexpr std::size_t depends_at = 8;

// The first rule applies to every type, receiver and step, so that a short run is attacked too.
Bytes choices_for(Tactic tactic, Dice dice) {
  using enum Rule::Act;
  Bytes choices;
  if (tactic != Tactic::unprompted && tactic != Tactic::reactive) return choices;
  for (std::size_t k = 0; k < 5; ++k) {
    std::array<std::uint8_t, Rule::bytes> rule{};
    for (std::uint8_t& choice : std::span(rule).subspan(k == 0 ? 4 : 1))
      choice = static_cast<std::uint8_t>(dice.word());
    const bool reactive = tactic == Tactic::reactive;
    rule[0] = static_cast<std::uint8_t>(reactive ? std::array{edit, borrow, drop, edit, speak}[k]
                                                 : speak);
    rule[depends_at] = reactive ? 5 : 0;
    choices.insert(choices.end(), rule.begin(), rule.end());
  }
  return choices;
}

}  // namespace

Rule::Rule(std::span<const std::uint8_t, bytes> choices, const Ploy& ploy, std::uint64_t seed)
    : act(acts[choices[0] % acts.size()]),
      one_kind_in(std::array<std::size_t, 6>{1, 2, 3, 4, 6, 9}[choices[1] % 6]),
      whom(static_cast<Whom>(choices[2] % 6 < 3 ? 0 : choices[2] % 6 - 2)),
      percent(std::array{100U, 100U, 100U, 60U, 30U, 10U}[choices[3] % 6] *
              std::min(ploy.percent, 100U) / 100),
      alone(choices[4] % 2 == 1),
      by_receiver(choices[4] / 2 % 4 == 3),
      by_half(choices[4] / 2 % 4 == 2),
      by_step(choices[4] / 8 % 2 == 1),
      part(choices[5]),
      spread(static_cast<Spread>(choices[6] % 8 < 4 ? 0 : choices[6] % 8 - 3)),
      source(choices[7]),
      depends(static_cast<Depends>(choices[depends_at] % 6 < 4 ? 0 : choices[depends_at] % 6 - 3)),
      dice(Dice(seed).at(choices[9]).at(choices[10])),
      victims(Dice(~seed).at(choices[11] % 2)),
      tactic(ploy.tactic),
      from_round(ploy.from_round) {}

std::vector<Rule> rules_of(const Attack& attack, std::uint64_t seed) {
  std::vector<Rule> rules;
  for (const Ploy& ploy : attack) {
    Bytes choices =
        ploy.tactic == Tactic::rules ? ploy.choices : choices_for(ploy.tactic, Dice(seed));
    choices.resize((choices.size() + Rule::bytes - 1) / Rule::bytes * Rule::bytes);
    for (std::size_t at = 0; at < choices.size(); at += Rule::bytes)
      rules.emplace_back(std::span(choices).subspan(at).first<Rule::bytes>(), ploy, seed);
  }
  return rules;
}

bool branches_on_values(const Attack& attack) {
  return std::ranges::count(rules_of(attack, 0), Rule::Depends::on_values, &Rule::depends) > 0 ||
         ploy_with(attack, Tactic::coin_split) != nullptr;
}

void keep_from_branching(Bytes& choices) {
  for (std::size_t at = depends_at; at < choices.size(); at += Rule::bytes) {
    if (choices[at] % 6 == 5) --choices[at];
  }
}

}  // namespace qmpc
