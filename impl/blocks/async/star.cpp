#include "impl/blocks/async/star.hpp"

#include <algorithm>

namespace qmpc {
namespace {

// Seats of which no two are foes. It takes out a maximal matching of foes, and then so many more
// that one end of each edge has no foe left. That is at most two seats for each that a clique
// lacks.
ConfirmationGraph::Seats core_of(ConfirmationGraph& graph) {
  constexpr std::size_t none = ConfirmationGraph::Seats::npos;
  auto free = ConfirmationGraph::Seats(graph.size()).set();
  std::vector<std::pair<std::size_t, std::size_t>> matching;
  for (std::size_t a = 0; a < graph.size(); ++a) {
    if (!free[a] || !graph.foes(a).intersects(free)) continue;
    const std::size_t b = (graph.foes(a) & free).find_first();
    matching.emplace_back(a, b);
    free.reset(a).reset(b);
  }
  for (const auto& [a, b] : matching) {
    const std::size_t u = (graph.foes(a) & free).find_first();
    if (u == none) continue;
    // Either the edge makes way for two, or it lies in a triangle, or b has no free foe.
    const std::size_t v = (graph.foes(b) & free).reset(u).find_first();
    if (v != none) {
      free.reset(u).reset(v);
    } else if (graph.foes(b)[u]) {
      free.reset(u);
    }
  }
  return free;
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
  // D is all but the foes of C.
  const ConfirmationGraph::Seats c = core_of(graph);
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
