#pragma once

#include "impl/runtime/net/committee.hpp"
#include "spec/vocabulary.hpp"

namespace qmpc {

// A way to a top committee that is good whichever t parties are corrupt. Either the first parties
// form it, or one layer of elections among them does, in which no party has two seats.
struct CertifiedSizes {
  std::size_t n = 0;
  Network network = Network::sync;
  std::size_t elections = 0;
  std::size_t seats = 0;    // Of each election; without elections, of the top committee.
  std::size_t winners = 0;  // Of each election.

  [[nodiscard]] std::size_t top_seats() const {
    return elections == 0 ? seats : elections * winners;
  }
  // Parties 1 to this have a seat somewhere.
  [[nodiscard]] std::size_t candidates() const {
    return std::max<std::size_t>(elections, 1) * seats;
  }
  [[nodiscard]] Committee committee(std::size_t size) const;
  [[nodiscard]] double effort() const;

  // An upper bound on the chance that the top committee is bad, for every set of t parties that
  // has too many seats in exactly so many elections.
  [[nodiscard]] double risk(std::size_t t, std::size_t captured) const {
    return risk(t, captured, captured);
  }
  // The same for any number of captured elections from `fewest` to `most`, though looser.
  [[nodiscard]] double risk(std::size_t t, std::size_t fewest, std::size_t most) const;
  [[nodiscard]] std::size_t most_captured(std::size_t t) const {
    return std::min(elections, t / (committee(seats).f + 1));
  }
  [[nodiscard]] std::size_t worst_captured(std::size_t t) const;
  // The certificate: that bound for every set of t parties.
  [[nodiscard]] double risk(std::size_t t) const { return risk(t, worst_captured(t)); }

  static constexpr double most_risk = 1e-6;
  // The cheapest that a search finds within that risk, and within `failure`. Beyond the threshold,
  // all the parties.
  static CertifiedSizes of(std::size_t n, std::size_t t, Network network,
                           double failure = most_risk);
  friend bool operator==(const CertifiedSizes&, const CertifiedSizes&) = default;
};

}  // namespace qmpc
