#pragma once

#include "properties/costs/sweep.hpp"
#include "properties/paper/quorums/statements.hpp"

namespace qmpc {

// The costs (Section 5.7).
Claim lemma_7();
Claim lemma_8();
Claim lemma_9();

// The checks and errata that another file names.
extern const Check async_cost_model_check, async_attack_costs_check, input_messages_check,
    party_load_check, async_party_load_check, cost_model_check, polylog_factor_check, latency_check,
    async_latency_check;

// Protocol 1 step by step, with all instances of a step at once.
inline Scenario as_printed(SweepPoint point) {
  point.schedule = Schedule::printed;
  Scenario s = point.scenario();
  s.group = 0;
  return s;
}

// Holds every counter of honest runs in this schedule to the model.
Finding cost_model_of(Schedule schedule, const Effort& effort);
// The largest factor between an asynchronous run and the model for some q.
double async_gap(const SweepPoint& point, std::size_t modelled_q);

}  // namespace qmpc
