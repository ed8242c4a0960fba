#pragma once

#include "properties/costs/model.hpp"
#include "runs/parallel.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// One setting of a sweep.
struct SweepPoint {
  // Or `random`, which is layered too; or `sum` or `product`, which have their own size and depth.
  std::string circuit = "layered";
  std::size_t n = 16;
  std::size_t gates = 16;
  std::size_t depth = 4;
  std::size_t t = 0;
  std::size_t q = 4;
  Seating seating = Seating::lean;
  Network network = Network::sync;
  std::string adversary = "none";
  Idealised idealised{Ideal::quorums};
  std::uint64_t seed = 1;
  Cmpc cmpc = Cmpc::bgw;
  Schedule schedule = Schedule::pipelined;
  std::size_t quorums = 0;
  double failure = default_failure;

  [[nodiscard]] bool has_layers() const { return circuit == "layered" || circuit == "random"; }

  [[nodiscard]] Design design() const {
    return {seating, cmpc,
            seating == Seating::committee ? Design::committee_of(q, t)
                                          : Committee::of_quorum(q, network),
            schedule, quorums};
  }
  // Of its quorums, and of Build-Quorums if it has that.
  [[nodiscard]] double failure_bound() const;
  [[nodiscard]] Circuit whole_circuit() const;
  [[nodiscard]] bool builds_quorums() const {
    return in_quorums(seating) && !idealised.contains(Ideal::quorums);
  }
  // Saves placing the same gates again for the next point.
  struct Sample {
    Profile profile;
    Placed placed;
  };
  // Both throw InputError. Of a larger circuit only a like one of so many gates is placed.
  [[nodiscard]] Profile profile(std::size_t most_placed = std::size_t{1} << 18U,
                                Sample* latest = nullptr) const;
  [[nodiscard]] Scenario scenario() const;
};

struct SweepResult {
  Costs measured;   // Empty if the run would take too long.
  Costs predicted;  // For honest parties. Empty for an asynchronous network.
  bool match = true;
  void serialize(auto& archive) { archive(measured, predicted, match); }
};

// Runs each point whose estimated time is within the budget, on all cores or ranks.
[[nodiscard]] std::vector<SweepResult> sweep(const std::vector<SweepPoint>& points,
                                             double budget_seconds, Cluster* cluster = nullptr,
                                             const ShowProgress& progress = {});

// With exact maxima, for quorums drawn from the seed, where those are few enough to lay out.
[[nodiscard]] Costs forecast(const Profile& profile, const std::function<Circuit()>& circuit,
                             std::size_t n, std::size_t q, const Design& design,
                             std::uint64_t seed);

// The largest relative gap between the means of a run and those that the model gives for any n.
[[nodiscard]] double gap_of_means(const SweepPoint& point);

[[nodiscard]] std::size_t share_of(std::size_t n, double share);

}  // namespace qmpc
