#include "impl/async/clique.hpp"

namespace qmpc {
namespace {

std::optional<std::vector<SeatId>> shrink_to_clique(const std::vector<std::vector<bool>>& confirms,
                                                    std::vector<SeatId> seats, std::size_t spare) {
  const auto are_foes = [&](SeatId a, SeatId b) {
    return !confirms[a.value()][b.value()] || !confirms[b.value()][a.value()];
  };
  SeatId worst;
  std::ptrdiff_t most = 0;
  for (const SeatId a : seats) {
    const auto foes = std::ranges::count_if(seats, [&](SeatId b) { return are_foes(a, b); });
    if (foes > 0 && spare == 0) return std::nullopt;
    if (foes > most) {
      worst = a;
      most = foes;
    }
  }
  if (most == 0) return seats;
  std::vector<SeatId> its_foes = seats;
  std::erase_if(its_foes, [&](SeatId b) { return !are_foes(worst, b); });
  // Either the seat with the most foes goes, or all of those do.
  for (const std::vector<SeatId>& leaving : {std::vector{worst}, its_foes}) {
    if (leaving.size() > spare) continue;
    std::vector<SeatId> rest = seats;
    for (const SeatId seat : leaving) std::erase(rest, seat);
    if (auto clique = shrink_to_clique(confirms, std::move(rest), spare - leaving.size()))
      return clique;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<SeatId>> find_clique(const std::vector<std::vector<bool>>& confirms,
                                               std::size_t spare) {
  std::vector<SeatId> all(confirms.size());
  for (std::size_t s = 0; s < all.size(); ++s) all[s] = SeatId(s);
  return shrink_to_clique(confirms, std::move(all), spare);
}

}  // namespace qmpc
