#include "properties/costs/planner.hpp"

#include "properties/costs/async_model.hpp"
#include "properties/costs/building.hpp"

namespace qmpc {
namespace {

std::optional<Design> sized(Design design, const Brief& brief) {
  const Population& all = brief.population;
  std::optional<std::size_t> q = design.size_for(all, brief.failure);
  if (in_quorums(design.seating) && brief.quorum_size) q = brief.quorum_size;
  if (design.committee.size > 0) q = design.committee.size;
  if (!q || *q * design.quorums > all.n) return std::nullopt;
  design.committee = design.seating == Seating::committee ? Design::committee_of(*q, all.t)
                                                          : Committee::of_quorum(*q, brief.network);
  return design;
}

Candidate priced(const Design& design, const Brief& brief) {
  const std::size_t n = brief.population.n;
  const std::size_t q = design.committee.size;
  const Profile profile = brief.profile(design);
  Candidate candidate{design, {}, design.failure_bound(brief.population)};
  if (in_quorums(design.seating)) {
    const std::size_t t = brief.population.t;
    candidate.failure_bound =
        std::min(1.0, candidate.failure_bound +
                          CertifiedSizes::of(n, t, brief.network, brief.failure).risk(t));
  }
  if (brief.network == Network::async) {
    candidate.cost.mean = predict_async(profile, n, q, design.seating);
    candidate.seconds = brief.link.seconds(0, candidate.cost.mean.bytes);
    return candidate;
  }
  Costs costs = forecast(profile, brief.circuit, n, q, design, brief.seed);
  if (in_quorums(design.seating))
    costs = after_building(
        predict_building(n, brief.population.t, Sizes::certified, q, brief.failure), costs);
  candidate.cost = costs.front();
  candidate.seconds =
      brief.link.seconds(real(candidate.cost.latency), candidate.cost.max.value().bytes);
  return candidate;
}

// As many quorums as fit load the parties most evenly. Fewer take fewer rounds, so a quarter of
// them is tried for as long as that is faster.
std::vector<Candidate> disjoint_candidates(const Brief& brief) {
  std::vector<Candidate> kept;
  Design asked(Seating::disjoint, Cmpc::linear);
  asked.quorums = brief.quorums;
  while (const std::optional<Design> design = sized(asked, brief)) {
    const Candidate candidate = priced(*design, brief);
    if (!kept.empty() && candidate.seconds >= kept.back().seconds) break;
    if (kept.size() == 2) kept.pop_back();
    kept.push_back(candidate);
    asked.quorums = design->quorum_count(brief.population.n) / 4;
    if (brief.quorums > 0 || asked.quorums < 2) break;
  }
  return kept;
}

}  // namespace

std::vector<Candidate> ranked_designs(const Brief& brief) {
  using enum Seating;
  std::vector<Design> designs{paper, lean, flat};
  std::vector<Candidate> candidates;
  if (brief.network == Network::sync) {
    for (const Seating seating : {paper, lean, flat, committee, random_committee})
      designs.emplace_back(seating, Cmpc::linear);
    // All the parties, with f = t and not n/3.
    if (Design::least_committee(brief.population.n, brief.population.t) < brief.population.n)
      designs.emplace_back(committee, Cmpc::linear, Committee{brief.population.n, 0});
    candidates = disjoint_candidates(brief);
  }
  for (const Design& asked : designs) {
    if (const auto design = sized(asked, brief)) candidates.push_back(priced(*design, brief));
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::seconds);
  return candidates;
}

}  // namespace qmpc
