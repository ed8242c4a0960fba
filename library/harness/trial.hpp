#pragma once

#include "library/harness/test.hpp"
#include "runs/scenario.hpp"

namespace qmpc::test {

// A user's property, or one of its controls, as the options have sized it.
struct Subject {
  Property property;  // Its `tolerated`, `inputs` and `network` are set.
  std::string control{};

  // Throws InputError for a property that cannot run.
  static Subject of(Property property);
  [[nodiscard]] std::vector<std::string> control_names() const;
  // The same with this control in place of the protocol.
  [[nodiscard]] Subject broken_by(const std::string& name) const;

  [[nodiscard]] Committee committee(std::size_t n) const;
  [[nodiscard]] std::uint64_t prime(std::size_t n) const;
  [[nodiscard]] bool beyond_threshold() const;
};

// A run of a user's protocol as a value: with the code, it fixes every message.
struct Trial {
  Conditions conditions;
  std::vector<Values> inputs;
  std::vector<Values> twin_inputs;  // For the second copies of corrupt parties.
};

[[nodiscard]] inline SeatId seat_of(PartyId party) { return SeatId(party.value() - 1); }
// Such as "P3 (seat 2)".
[[nodiscard]] std::string party_in(SeatId seat);
[[nodiscard]] std::string text_of(const BySeat& values);
// The run before it starts.
[[nodiscard]] Run run_of(const Subject& subject, const Trial& trial);

}  // namespace qmpc::test
