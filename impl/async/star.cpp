#include "impl/async/star.hpp"

#include <algorithm>

namespace qmpc {
namespace {

using Feud = std::pair<std::size_t, std::size_t>;

// A matching of foes that no path of one or three edges can enlarge. The star needs no more than
// that. The seats that it leaves out stay in `free`.
std::vector<Feud> match_foes(ConfirmationGraph& graph, ConfirmationGraph::Seats& free) {
  std::vector<Feud> matching;
  for (std::size_t a = 0; a < graph.size(); ++a) {
    if (!free[a] || !graph.foes(a).intersects(free)) continue;
    const std::size_t b = (graph.foes(a) & free).find_first();
    matching.emplace_back(a, b);
    free.reset(a).reset(b);
  }
  // No two free seats are foes now, so an edge that is added here has no such path itself.
  for (std::size_t k = matching.size(); k-- > 0;) {
    auto [a, b] = matching[k];
    if ((graph.foes(a) & free).count() > (graph.foes(b) & free).count()) std::swap(a, b);
    const std::size_t u = (graph.foes(a) & free).find_first();
    if (u >= graph.size()) continue;
    const std::size_t v = (graph.foes(b) & free).reset(u).find_first();
    if (v >= graph.size()) continue;
    matching[k] = {a, u};
    matching.emplace_back(b, v);
    free.reset(u).reset(v);
  }
  return matching;
}

}  // namespace

ConfirmationGraph::ConfirmationGraph(std::size_t seats)
    : confirmed_(seats, Seats(seats)), foes_(seats, Seats(seats).set()) {
  for (std::size_t s = 0; s < seats; ++s) foes_[s].reset(s);
}

bool ConfirmationGraph::confirm(SeatId by, SeatId of) {
  const std::size_t a = by.value();
  const std::size_t b = of.value();
  confirmed_[a].set(b);
  if (!confirmed_[b][a] || !foes_[a][b]) return false;
  foes_[a].reset(b);
  foes_[b].reset(a);
  return true;
}

std::optional<Star> Star::read(const Field& field, const Payload& payload,
                               const Committee& committee) {
  auto star = decode<Star>(field, payload);
  if (star && star->ranks.size() == committee.size && star->is_large_enough(committee)) return star;
  return std::nullopt;
}

std::size_t Star::count(std::uint32_t rank) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(ranks, [rank](std::uint32_t own) { return own >= rank; }));
}

bool Star::is_large_enough(const Committee& committee) const {
  return count(in_d) >= committee.overwhelming() &&
         count(in_c) >= threshold::star_core(committee.size, committee.f);
}

bool Star::lies_within(std::uint32_t rank, const Voters& seats) const {
  for (std::size_t s = 0; s < ranks.size(); ++s) {
    if (ranks[s] >= rank && !seats.contains(SeatId(s))) return false;
  }
  return true;
}

std::optional<Star> find_star(ConfirmationGraph& graph, const Committee& committee) {
  ConfirmationGraph::Seats c(graph.size());
  const std::vector<Feud> matching = match_foes(graph, c.set());
  // C is the free seats that are not foes of both ends of an edge, and D all but the foes of C.
  for (const auto& [a, b] : matching) c -= graph.foes(a) & graph.foes(b);
  ConfirmationGraph::Seats d(graph.size());
  for (std::size_t s = 0; s < graph.size(); ++s) d[s] = !graph.foes(s).intersects(c);
  // Whoever else has no foe in D joins C, since a wide C saves messages.
  Star star{std::vector<std::uint32_t>(graph.size())};
  for (std::size_t s = 0; s < graph.size(); ++s) {
    if (d[s]) star.ranks[s] = graph.foes(s).intersects(d) ? Star::in_d : Star::in_c;
  }
  return star.is_large_enough(committee) ? std::optional(star) : std::nullopt;
}

}  // namespace qmpc
