#pragma once

#include "properties/costs/model.hpp"

namespace qmpc {

// An estimate of the most that one party sends and computes in each stage, for quorums that are too
// many to lay out. docs/costs.md has the method.
[[nodiscard]] std::map<Stage, Figures> busiest_by_stage(const std::vector<Instances>& instances,
                                                        const Profile& profile, std::size_t n,
                                                        std::size_t q, const Design& design);

}  // namespace qmpc
