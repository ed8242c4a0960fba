#pragma once

#include "impl/extensions/certified/blueprint.hpp"
#include "properties/costs/model.hpp"

namespace qmpc {

// The means of an honest synchronous Build-Quorums: the whole, and then its
// stages. It takes every seat to be filled and every number to have its usual length. With q = 0
// the string has one element. Certified sizes are those for `failure`, and also have maxima.
[[nodiscard]] Costs predict_building(std::size_t n, std::size_t t, Sizes kind, std::size_t q = 0,
                                     double failure = default_failure);

// The costs of an MPC that follows it. One party is taken to be the busiest in both.
[[nodiscard]] Costs after_building(const Costs& building, const Costs& mpc);

}  // namespace qmpc
