#pragma once

#include <algorithm>
#include <vector>

namespace qmpc::spec {

// F_BA (Section 3), on any values. Value{} stands for "no value"; on bits it is 0, which gives the
// paper's definition.
// The adversary learns every input. If the honest inputs differ, it chooses one of them, or none.
template <class Value>
Value byzantine_agreement(const std::vector<Value>& honest_inputs, const Value& choice) {
  const auto held_by = [&](const Value& value) { return std::ranges::count(honest_inputs, value); };
  if (!honest_inputs.empty() && held_by(honest_inputs.front()) == std::ssize(honest_inputs)) {
    return honest_inputs.front();
  }
  return held_by(choice) > 0 ? choice : Value{};
}

// Broadcast (Section 4.2.1): every honest seat gets the same value.
// The adversary learns it, and chooses it if the sender is corrupt. Reliable broadcast is the same,
// with "no value" meaning that no honest seat ever delivers.
template <class Value>
Value broadcast(bool sender_is_honest, const Value& input, const Value& choice) {
  return sender_is_honest ? input : choice;
}

// Agreement on a common subset. The adversary learns which candidates are ready, and chooses any
// set of those that leaves out at most `may_omit`.
inline std::vector<bool> common_subset(const std::vector<bool>& ready, std::size_t may_omit,
                                       const std::vector<bool>& choice) {
  const bool fits = std::ranges::equal(
      choice, ready, [](bool chosen, bool is_ready) { return is_ready || !chosen; });
  return fits && static_cast<std::size_t>(std::count(choice.begin(), choice.end(), false)) <=
                     may_omit
             ? choice
             : ready;
}

// A common coin. With this probability all honest seats get 0, and with this they all get 1.
// Otherwise the adversary chooses each one's bit. It learns the bits once an honest seat has asked.
inline constexpr double coin_fairness = 0.25;

}  // namespace qmpc::spec
