#pragma once

#include "impl/quorums/election_graph.hpp"
#include "runs/world.hpp"

namespace qmpc {

struct QuorumBuilding {
  // What the honest parties did in one election.
  struct Election {
    std::size_t layer = 0;
    std::map<SeatId, Path> honest_seats;
    std::set<std::vector<std::uint32_t>> winners;  // One list, unless they disagree.
    bool finished_short = false;                   // Some seat finished without knowing all others.
    bool legitimate = false;                       // The honest seats are overwhelming.
  };

  RunReport report;
  std::size_t layers = 0;  // Of elections.
  std::map<std::size_t, Election> elections;
  std::size_t bad_elections = 0;
  std::size_t informed = 0;       // Honest parties that SRS-Agreement gave the commonest string.
  std::optional<Element> string;  // Set if all honest parties adopted the same one.
};

// The real Build-Quorums, on graphs that are public before the corrupt set is chosen. It always
// runs over the default field. Nobody is blamed, since committees may be bad by design.
[[nodiscard]] QuorumBuilding build_quorums(Conditions conditions, const ElectionGraph& graph,
                                           const World::Probes& probes = {});

// SRS-to-Quorum by itself. All but the last `ignorant` parties start with one string.
[[nodiscard]] QuorumBuilding hand_off(const Conditions& conditions, const ElectionSizes& sizes,
                                      std::size_t ignorant);

// The graphs that `eval` and `quorums` use.
[[nodiscard]] ElectionGraph scaled_graph(const Conditions& conditions, std::size_t t);

// Honest winners of legitimate elections who did not get their seats on the next layer.
[[nodiscard]] std::size_t lost_winners(const ElectionGraph& graph, const QuorumBuilding& built);

// Sizes at which one corrupt party can spoil no committee, link or poll. From n = 24 they have
// layers.
[[nodiscard]] ElectionGraph smallest_graph(const Conditions& conditions);

}  // namespace qmpc
