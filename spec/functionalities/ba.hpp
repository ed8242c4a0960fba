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
// The adversary learns it, and chooses it if the sender is corrupt.
template <class Value>
Value broadcast(bool sender_is_honest, const Value& input, const Value& choice) {
  return sender_is_honest ? input : choice;
}

}  // namespace qmpc::spec
