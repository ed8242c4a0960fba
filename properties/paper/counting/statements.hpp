#pragma once

#include "properties/engine/engine.hpp"
#include "runs/count_run.hpp"

namespace qmpc {

// Thresh-Count (Section 6).
Claim theorem_5();
Claim lemma_10();
Claim lemma_11();
Claim lemma_12();
Claim lemma_13();
Claim theorem_4();
Claim corollary_1();

// The checks and errata that another file names.
extern const Check count_accounting_check, count_schedules_check, shrunken_constants_check,
    node_rules_check, count_replay_check;
extern const Erratum count_rounding_erratum, count_small_thresholds_erratum;

// Replays Protocol 13 as printed on its model, and adds Coq's theorems on why that stalls. Does
// nothing without the proofs.
void add_proved_stalls(Demonstration& shown, const Effort& effort);

// The chance of a stall with exactly tau flags and no filter or a filter that is wide enough, which
// is when some leaf misses its quota or drops a flag. More flags never hurt.
[[nodiscard]] Interval stall_chance(const CountParameters& parameters);

inline double log_of(std::size_t n) { return std::log2(real(n)); }

}  // namespace qmpc
