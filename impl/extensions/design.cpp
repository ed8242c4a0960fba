#include "impl/extensions/design.hpp"

#include "impl/extensions/few_quorums/disjoint.hpp"

namespace qmpc {

std::optional<std::size_t> Design::size_for(Population population, double failure) const {
  if (seating == Seating::flat) return population.n;
  if (seating == Seating::committee) return least_committee(population.n, population.t);
  if (seating == Seating::disjoint) return disjoint_quorum_size(population, quorums, failure);
  population.quorums = quorum_count(population.n);
  return smallest_quorum_size(population, failure);
}

double Design::failure_bound(Population population) const {
  if (!in_quorums(seating)) return committee.f >= population.t ? 0 : 1;
  population.quorums = quorum_count(population.n);
  return seating == Seating::disjoint
             ? disjoint_failure_bound(population, committee.size, population.quorums)
             : qmpc::failure_bound(population, committee.size);
}

}  // namespace qmpc
