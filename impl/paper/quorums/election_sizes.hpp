#pragma once

#include <array>
#include <string_view>

#include "spec/vocabulary.hpp"

namespace qmpc {

// Every size of Section 7. The printed ones give a first layer only at about n = 10^15.
struct ElectionSizes {
  std::size_t n = 0;
  std::size_t committee = 0;  // The parties of an e-node: the winners of its election.
  std::size_t children = 1;   // Of each e-node above layer 0.
  std::size_t shrink = 4;     // Each layer has this many times fewer e-nodes.
  std::size_t s_node = 0;     // The parties of an s-node on layer 0. It doubles with each layer.
  std::size_t links = 0;      // The members of an adjacent s-node that a party listens to.
  std::size_t max_wins = 8;
  // Synchronously, the elections of a layer start over so many rounds, and so do the polls. That
  // divides the traffic of the busiest round.
  std::size_t waves = 1;

  // SRS-to-Quorum.
  std::size_t gossip = 0;  // How many parties each tells its string.
  std::size_t poll = 0;    // The size of H(s, i) and of a poll list.
  std::size_t pool = 0;    // The size of J(s, p), from which p draws its list.

  [[nodiscard]] std::size_t seats() const { return committee * children; }

  // At any n that can be run: no layer, and all the parties as the top committee.
  static ElectionSizes printed(std::size_t n, std::size_t t);
  // Real layers, outside Theorem 7. The sizes make a random committee bad with chance below 10^-4.
  // Where that takes all the parties, these are the printed sizes.
  static ElectionSizes scaled(std::size_t n, std::size_t t, Network network);
};

}  // namespace qmpc
