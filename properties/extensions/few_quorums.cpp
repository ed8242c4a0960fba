// The evidence for one random committee and for disjoint quorums, which the paper does not have.

#include <bit>

#include "impl/extensions/few_quorums/disjoint.hpp"
#include "properties/extensions/checks.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

// For each number of corrupt parties, the worst chance of any set that some quorum is bad. All
// strings up to columns^q give each rotation of the rows once.
std::vector<double> worst_chances(std::size_t n, std::size_t q, std::size_t count,
                                  Finding& finding) {
  std::vector<std::vector<std::uint32_t>> systems;
  const auto strings = static_cast<std::uint64_t>(std::pow(n / q, q));
  for (std::uint64_t string = 0; string < strings; ++string) {
    std::uint32_t seated = 0;
    std::vector<std::uint32_t>& system = systems.emplace_back();
    for (const Roster& quorum : disjoint_quorums({{string}}, n, q, count)) {
      std::uint32_t& members = system.emplace_back();
      for (const PartyId party : quorum) members |= 1U << (party.value() - 1);
      seated |= members;
    }
    finding.expect(static_cast<std::size_t>(std::popcount(seated)) == count * q &&
                   seated >> n == 0);
  }
  std::vector<double> worst(n + 1);
  for (std::uint32_t corrupt = 0; corrupt < 1U << n; ++corrupt) {
    const auto is_bad = [&](std::uint32_t members) {
      return static_cast<std::size_t>(std::popcount(members & corrupt)) > threshold::tolerated(q);
    };
    const auto bad = std::ranges::count_if(
        systems, [&](const auto& system) { return std::ranges::any_of(system, is_bad); });
    double& chance = worst[static_cast<std::size_t>(std::popcount(corrupt))];
    chance = std::max(chance, real(static_cast<std::size_t>(bad)) / real(strings));
  }
  return worst;
}

Finding disjoint_bound(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  bool beats_uniform = false;
  std::size_t informative = 0;
  for (const auto& [n, q] : {std::pair(16U, 4U), {14U, 4U}, {15U, 5U}, {15U, 7U}}) {
    for (const std::size_t count : {1U, n / q}) {
      const std::vector<double> worst = worst_chances(n, q, count, finding);
      for (std::size_t t = 0; t <= n; ++t) {
        const double bound = disjoint_failure_bound({n, t}, q, count);
        finding.require(
            worst[t] <= bound + 1e-12,
            fmt::format("{} of {} parties spoil a quorum with chance {}", t, n, worst[t]));
        informative += worst[t] > 0 && bound < 1 ? 1U : 0U;
        beats_uniform = beats_uniform ||
                        worst[t] > failure_bound({.n = n, .t = t, .quorums = count}, q) + 1e-12;
      }
    }
  }
  finding.expect(informative > 0);
  finding.conclude(fmt::format(
      "for 14 to 16 parties in quorums of 4, 5 and 7, every string seats no party twice, and every "
      "corrupt set is within the bound; {} cases have a chance above 0 and a bound below 1",
      informative));
  finding.controls.push_back({"the bound for uniform quorums", beats_uniform});
  return finding;
}

// The worst relative gap in bytes, of the mean and of the busiest party, between the model for any
// n and the exact one on laid-out quorums.
double gap_without_layout(const SweepPoint& point, const SweepPoint& modelled) {
  const Circuit circuit = point.whole_circuit();
  const StageCost exact =
      costs_of(predict_meter(circuit, point.n, point.design(), point.scenario().quorums()), {}, 0)
          .front();
  const StageCost rough =
      predict_costs(modelled.profile(1U << 13U), point.n, point.q, point.design()).front();
  return std::max(std::abs(rough.mean.bytes / exact.mean.bytes - 1),
                  std::abs(rough.max.value().bytes / exact.max.value().bytes - 1));
}

Finding busiest_model(const Effort& effort) {
  using enum Seating;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const auto point = [&](const char* circuit, const Design& design, std::size_t each) {
    return SweepPoint{.circuit = circuit,
                      .n = 1000,
                      .gates = 1000 * each,
                      .depth = usual_depth(1000, 1000 * each),
                      .q = 16,
                      .seating = design.seating,
                      .seed = effort.seed,
                      .cmpc = design.cmpc};
  };
  double widest = 0;
  for (const Design& design :
       {Design(paper), Design(lean), Design(lean, Cmpc::linear), Design(disjoint, Cmpc::linear),
        Design(random_committee, Cmpc::linear)}) {
    for (const char* circuit : {"product", "layered", "random"}) {
      const SweepPoint each = point(circuit, design, design.has_gadgets() ? 2 : 16);
      const double gap = gap_without_layout(each, each);
      widest = std::max(widest, gap);
      finding.require(gap <= 0.25, fmt::format("{:.0f}% off for {} in the {} seating", 100 * gap,
                                               circuit, name_of(design.seating, seating_names)));
      ++finding.trials;
    }
  }
  finding.conclude(
      fmt::format("at n = 1000 and q = 16, in five designs on three circuits, the model for any n "
                  "is within {:.0f}% of "
                  "the exact one in the bytes of the mean and of the busiest party (limit 25%); "
                  "one layout of each, and so no error bound",
                  100 * widest));
  const Design few(disjoint, Cmpc::linear);
  finding.controls.push_back(
      {"the model of a ring, for random wiring",
       gap_without_layout(point("random", few, 16), point("layered", few, 16)) > 0.25});
  return finding;
}

}  // namespace

std::vector<Check> few_quorum_checks() {
  const Family few{.max_q = 8,
                   .seatings = {Seating::disjoint, Seating::disjoint, Seating::random_committee},
                   .max_gates = 12,
                   .cmpc = Cmpc::linear,
                   .private_outputs = true,
                   .spare_parties = 20};
  Family small = few;
  small.max_q = 4;
  small.max_gates = 3;
  small.spare_parties = 8;
  const auto exact_views = [small](const Effort& effort) {
    const Example two{.n = 8,
                      .corrupt = {3, 6},
                      .seating = Seating::disjoint,
                      .circuit = three_gates(),
                      .cmpc = Cmpc::linear};
    return ViewCheck(Evidence::exact, effort)
        .against(two, {"wrong-share"})
        .against(small, 8)
        .rejects(two, flaws::degree_too_low())
        .done();
  };
  return {{"disjoint-bound", disjoint_bound},
          {"busiest-model", busiest_model},
          outputs_of("few-quorum-outputs", few, 400),
          testable({"few-quorum-views", exact_views},
                   {Judge::exact_views, {small}, {"degree-too-low"}}),
          relations_of("large-few-quorum-views", {{with_large_circuits(few), 60}},
                       {"one-mask-for-two-wires"})};
}

}  // namespace qmpc
