#pragma once

#include "adversaries/corruption.hpp"
#include "impl/runtime/circuits/gates.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// The smallest scenario of a subject, to be adjusted: n = q = 4, P_4 corrupt and passive, the lean
// gadget, and the product of two inputs.
struct Example {
  std::string subject = "mpc";
  std::size_t n = 4;
  std::size_t q = 4;
  std::vector<std::size_t> corrupt{4};
  Attack attack{};
  Seating seating = Seating::lean;
  std::uint64_t prime = default_prime;
  Circuit circuit = one_gate({0, 0, 0, 1, WireId(0), WireId(1)});
  std::uint64_t seed = 1;
  Network network = Network::sync;
  Cmpc cmpc = Cmpc::bgw;
  Schedule schedule = Schedule::printed;  // Wherever Protocol 1 runs.

  // Two inputs of one wire each, and the gate's output.
  static Circuit one_gate(const Gate& gate, Domain domain = Domain::field) {
    return {domain, {1, 1}, {gate}, {{WireId(2)}}};
  }

  // With inputs from the seed, and f corrupt seats in each quorum as far as the corrupt set allows.
  [[nodiscard]] Scenario scenario() const;
};

inline Example async_example(const char* subject, std::size_t q, Attack attack = {},
                             std::uint64_t seed = 1) {
  return {.subject = subject,
          .n = q,
          .q = q,
          .attack = std::move(attack),
          .seed = seed,
          .network = Network::async};
}

// A named adversary that has t of the n parties, at random.
inline Conditions under_attack(std::size_t n, std::size_t t, std::string_view adversary,
                               std::uint64_t seed, Network network = Network::sync) {
  return {default_prime, n,      corrupt_at_random(n, t, seed), attack_named(adversary), {},
          seed,          network};
}

// (x1 * x2 + x3) * x1, and x1 * x2 + x3 itself.
inline Circuit three_gates() {
  return {Domain::field,
          {1, 1, 1},
          {gates::multiply(WireId(0), WireId(1)), gates::add(WireId(3), WireId(2)),
           gates::multiply(WireId(4), WireId(0))},
          {{WireId(5)}, {WireId(4)}}};
}

}  // namespace qmpc
