#include "impl/paper/quorums/shifts.hpp"

#include <bit>
#include <ranges>

namespace qmpc {
std::size_t divide_string(Values& digits, std::size_t divisor) {
  __uint128_t rest = 0;
  for (Element& digit : std::views::reverse(digits)) {
    rest = rest * default_prime + digit.residue;
    digit.residue = static_cast<std::uint64_t>(rest / divisor);
    rest %= divisor;
  }
  return static_cast<std::size_t>(rest);
}

// Each remainder picks one of the shifts that are still free.
Shifts::Shifts(Values string, std::size_t n, std::size_t q) : n_(n) {
  std::vector<std::size_t> taken;  // In increasing order.
  while (shifts_.size() < q) {
    std::size_t shift = divide_string(string, n - shifts_.size());
    auto above = taken.begin();
    for (; above != taken.end() && *above <= shift; ++above) ++shift;
    taken.insert(above, shift);
    shifts_.push_back(shift);
  }
}

std::size_t Shifts::string_length(std::size_t n, std::size_t q) {
  const std::size_t shift_bits = std::bit_width(n - 1);
  return (q * shift_bits + element_bits - 1) / element_bits + 1;
}

Roster Shifts::members(QuorumId i) const {
  Roster roster;
  roster.reserve(shifts_.size());
  for (const std::size_t shift : shifts_) roster.emplace_back((i.value() - 1 + shift) % n_ + 1);
  return roster;
}

std::vector<QuorumId> Shifts::quorums_of(PartyId party) const {
  std::vector<QuorumId> quorums;
  quorums.reserve(shifts_.size());
  for (const std::size_t shift : shifts_)
    quorums.emplace_back((party.value() - 1 + n_ - shift) % n_ + 1);
  return quorums;
}

Quorums Shifts::all() const {
  Quorums quorums(n_);
  for (std::size_t i = 0; i < n_; ++i) quorums[i] = members(QuorumId(i + 1));
  return quorums;
}

}  // namespace qmpc
