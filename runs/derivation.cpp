#include "runs/derivation.hpp"

#include "impl/extensions/few_quorums/disjoint.hpp"
#include "impl/paper/quorums/random_quorums.hpp"
#include "impl/paper/quorums/shifts.hpp"

namespace qmpc {

namespace {

// Protocol 14 agrees on one element, as the paper's string has O(log n) bits. The shifts take
// q log n, so there they are only pseudorandom.
Values long_enough(const Values& string, std::size_t n, std::size_t q) {
  Values stretched(Shifts::string_length(n, q));
  if (string.size() == stretched.size()) return string;
  Stream stream(string.at(0).residue, "shifts");
  for (Element& element : stretched) element = {stream.below(default_prime)};
  return stretched;
}

}  // namespace

std::size_t string_length(Derivation derivation, std::size_t n, std::size_t q) {
  return derivation == Derivation::shifts ? Shifts::string_length(n, q) : 1;
}

std::size_t derivation_steps(Derivation derivation, std::size_t n, std::size_t q) {
  return derivation == Derivation::shifts ? Shifts::steps(n, q) : n * q;
}

Quorums quorums_from(Derivation derivation, const Values& string, std::size_t n, std::size_t q) {
  if (derivation == Derivation::shifts) return Shifts(long_enough(string, n, q), n, q).all();
  Quorums quorums(n);
  for (std::size_t i = 0; i < n; ++i) {
    Stream stream(string.at(0).residue, "quorum", i);
    quorums[i] = random_quorum(n, q, stream);
  }
  return quorums;
}

Quorums few_quorums_from(const Design& design, const Values& string, std::size_t n) {
  const std::size_t q = design.committee.size;
  if (design.seating == Seating::disjoint)
    return disjoint_quorums(long_enough(string, n, q), n, q, design.quorum_count(n));
  return {Shifts(long_enough(string, n, q), n, q).members(QuorumId(1))};
}

}  // namespace qmpc
