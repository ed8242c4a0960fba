#pragma once

#include <optional>

#include "impl/paper/plan.hpp"
#include "impl/runtime/simulator/meter.hpp"
#include "properties/costs/bill.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// The cost model of the synchronous MPC, from the point at which the quorums are known. Of the
// worst conduct it bounds only the traffic. docs/costs.md has the method.

// Per party, in one stage or in the whole run.
struct StageCost {
  std::optional<Stage> stage;
  Figures mean;
  std::optional<Figures> max{};
  Round latency = 0;  // From the start of the run to the last message.
  void serialize(auto& archive) { archive(stage, mean, max, latency); }
};
using Costs = std::vector<StageCost>;  // The whole run, and then its stages.

[[nodiscard]] Costs costs_of(const Meter& meter, const PartySet& corrupt, Round latency);

// Every counter of every party, for these very quorums.
[[nodiscard]] Meter predict_meter(const Circuit& circuit, std::size_t n, const Design& design,
                                  const Quorums& quorums, Conduct conduct = Conduct::honest);

// Whether those are the counters of a run, and its latency is the predicted one.
[[nodiscard]] bool fits_the_model(const Scenario& s, const Layout& layout = {});
[[nodiscard]] Scenario all_honest(Scenario s);

// For any n. In quorums it gives the means over random quorums, and estimates of the maxima.
[[nodiscard]] Costs predict_costs(const Profile& profile, std::size_t n, std::size_t q,
                                  const Design& design, Conduct conduct = Conduct::honest);

// The instances of a run, of which `count` have this bill.
struct Instances {
  Stage stage;
  Bill bill;
  std::size_t count;
};
[[nodiscard]] std::vector<Instances> instances_of(const Profile& profile, std::size_t n,
                                                  std::size_t q, const Design& design,
                                                  Conduct conduct);
[[nodiscard]] Figures seat_figures(const Bill& bill, SeatId seat);
// Over all seats. Two seats of different quorums are the same party's with chance 1/n.
[[nodiscard]] Figures expected_total(const Bill& bill, std::size_t n, std::size_t q);

}  // namespace qmpc
