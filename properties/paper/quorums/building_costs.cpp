// The costs of Theorems 6 and 7, for the whole of Build-Quorums.

#include <cmath>
#include <numeric>

#include "properties/costs/building.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

struct BuildingLoad {
  double elements = 0;        // The busiest party's, in all.
  double operations = 0;      // Likewise.
  double agreement_mean = 0;  // Bytes of SRS-Agreement alone.
  double agreement_max = 0;
};

BuildingLoad building_load(std::size_t n, Sizes sizes, const Effort& effort, Finding& finding) {
  Conditions c = under_attack(n, n / 50, "random", effort.seed);
  c.sizes = sizes;
  std::vector<double> bytes(n + 1);
  const QuorumBuilding run =
      build_quorums(c, blueprint_of(c, c.corrupt.size()), {.tap = [&](Round, const Envelope& e) {
                      if (e.payload.tag() != tag_of<Poll> && c.honest(e.from))
                        bytes[e.from.value()] += real(e.size());
                    }});
  finding.require(run.string.has_value(), fmt::format("n = {}: no agreement", n));
  ++finding.trials;
  return {real(run.report.cost.elements_max), real(run.report.cost.operations_max),
          std::accumulate(bytes.begin(), bytes.end(), 0.0) / real(n), std::ranges::max(bytes)};
}

// Runs cannot tell a small power of n from a power of log n, so the model goes on to n = 2^30.
Finding building_growth(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const std::size_t factor = effort.deep ? 16 : 4;
  const double root = std::sqrt(real(factor));
  const double logs = std::log2(256.0 * real(factor)) / 8;
  const BuildingLoad low = building_load(256, Sizes::scaled, effort, finding);
  const BuildingLoad high = building_load(256 * factor, Sizes::scaled, effort, finding);
  const double busiest = std::max(high.elements / low.elements, high.operations / low.operations);
  const double mean = high.agreement_mean / low.agreement_mean;

  const auto model = [](unsigned log_n) {
    const std::size_t n = std::size_t{1} << log_n;
    return predict_building(n, n / 50, Sizes::scaled);
  };
  const Costs early = model(20);
  const Costs late = model(30);
  const auto power = [](double growth) { return std::log(growth) / std::log(1.5); };
  const double rounds = power(ratio(late.front().latency, early.front().latency));
  const double whole = power(late.front().mean.elements / early.front().mean.elements / 32);
  const std::string measured = fmt::format(
      "t = n/50 under `random`, from n = 256 to {}: the busiest party's elements and "
      "multiplications grow at most {:.2f} times (limit {:.1f}, for sqrt(n) log^2 n). In "
      "SRS-Agreement the mean bytes grow {:.2f} times (limit {:.1f}, for log^3 n) and the busiest "
      "party's {:.2f} times. By the model, from n = 2^20 to 2^30 the rounds grow as log^{:.1f} n "
      "and the mean elements as sqrt(n) log^{:.1f} n",
      256 * factor, busiest, root * logs * logs, mean, std::pow(logs, 3),
      high.agreement_max / low.agreement_max, rounds, whole);
  finding.require(
      busiest <= root * logs * logs && mean <= std::pow(logs, 3) && rounds <= 2 && whole <= 2,
      measured);
  finding.conclude(measured + "; one run at each size, and so no error bound");
  Finding unused;
  const double crowded = building_load(64, Sizes::printed, effort, unused).elements /
                         building_load(16, Sizes::printed, effort, unused).elements;
  finding.controls.push_back({"one committee of all the parties", crowded > 2 * 1.5 * 1.5});
  return finding;
}

}  // namespace

const Check building_costs_check = likely("building-costs", building_growth);

}  // namespace qmpc
