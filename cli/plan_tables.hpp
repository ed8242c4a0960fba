#pragma once

#include "cli/common/report.hpp"
#include "properties/costs/planner.hpp"

// The two tables of `qmpc plan`.
namespace qmpc::cli {

// Every design, at its own size, the fastest first.
void add_designs(Report& report, const Brief& brief);
// All measures of the seatings with this CMPC, in quorums of q, and what simulating them takes.
void add_predictions(Report& report, const Brief& brief, std::size_t q, Cmpc cmpc);

}  // namespace qmpc::cli
