#include "impl/sharing/clique.hpp"

namespace qmpc {
namespace {

std::optional<std::vector<SeatId>> shrink_to_clique(const std::vector<std::vector<bool>>& confirms,
                                                    std::vector<SeatId> seats, std::size_t spare) {
  SeatId worst;
  std::vector<SeatId> its_foes;
  std::vector<SeatId> foes;
  for (const SeatId a : seats) {
    foes.clear();
    for (const SeatId b : seats) {
      if (!confirms[a.value()][b.value()] || !confirms[b.value()][a.value()]) foes.push_back(b);
    }
    if (foes.size() > its_foes.size()) {
      worst = a;
      std::swap(its_foes, foes);
    }
  }
  if (its_foes.empty()) return seats;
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
