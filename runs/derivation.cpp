#include "runs/derivation.hpp"

#include "impl/paper/quorums/random_quorums.hpp"
#include "impl/paper/quorums/shifts.hpp"

namespace qmpc {

std::size_t string_length(Derivation derivation, std::size_t n, std::size_t q) {
  return derivation == Derivation::shifts ? Shifts::string_length(n, q) : 1;
}

std::size_t derivation_steps(Derivation derivation, std::size_t n, std::size_t q) {
  return derivation == Derivation::shifts ? Shifts::steps(n, q) : n * q;
}

Quorums quorums_from(Derivation derivation, const Values& string, std::size_t n, std::size_t q) {
  if (derivation == Derivation::shifts) {
    const std::size_t length = Shifts::string_length(n, q);
    if (string.size() == length) return Shifts(string, n, q).all();
    // Protocol 14 agrees on one element, as the paper's string has O(log n) bits. The shifts take
    // q log n, so here they are only pseudorandom.
    Stream stream(string.at(0).residue, "shifts");
    Values stretched(length);
    for (Element& element : stretched) element = {stream.below(default_prime)};
    return Shifts(std::move(stretched), n, q).all();
  }
  Quorums quorums(n);
  for (std::size_t i = 0; i < n; ++i) {
    Stream stream(string.at(0).residue, "quorum", i);
    quorums[i] = random_quorum(n, q, stream);
  }
  return quorums;
}

}  // namespace qmpc
