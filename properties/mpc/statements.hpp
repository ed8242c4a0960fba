#pragma once

#include "properties/costs/statements.hpp"

namespace qmpc {

// The MPC and its security (Sections 1.3 and 5).
Claim lemma_1();
Claim lemma_2();
Claim lemma_3();
Claim lemma_4();
Claim lemma_5();
Claim theorem_3();
Claim lemma_6();
Claim theorem_1();
Claim theorem_2();

// The checks that bear on several statements.
Check starved_inputs_check();
Check async_output_outputs_check();
Check mpc_outputs_check();
Check async_mpc_outputs_check();
Check sync_thresholds_check();
Check async_thresholds_check();

inline Conditions async_conditions(std::size_t n, const Effort& effort, PartySet corrupt = {},
                                   Attack attack = {}) {
  return {default_prime, n, std::move(corrupt), std::move(attack), {}, effort.seed, Network::async};
}

inline Comparison compare_worlds(const Worlds& worlds, const Effort& effort) {
  return compare_exactly(Field(), worlds.real(), worlds.ideal(), effort.seed);
}

}  // namespace qmpc
