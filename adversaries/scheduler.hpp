#pragma once

#include <array>
#include <deque>

#include "adversaries/ambush.hpp"
#include "adversaries/coin_aware.hpp"
#include "adversaries/custom_adversary.hpp"
#include "adversaries/rule.hpp"
#include "adversaries/splitter.hpp"

namespace qmpc {

// Plays the scheduling ploys of an attack. Each message gets a rank, and one is delivered only when
// none of a lower rank is pending: "for as long as it may". Within a rank the order is random,
// unless a ploy says otherwise.
class Scheduler : public AsyncAdversary {
 public:
  // `starve` picks its victims among the honest parties with the lowest ids, who own the inputs.
  Scheduler(const Attack& attack, const PartySet& corrupt, std::size_t victims,
            std::size_t quorum_size, std::uint64_t seed, CustomAdversary* custom = nullptr);

  void sight(Ticket ticket, const Sighting& message) final;
  Ticket pick() final;
  [[nodiscard]] std::size_t run_of_picks() const final;

  // It then decides when ballots are delivered.
  void steer_with(CoinAware* steering) { steering_ = steering; }
  // It then decides on every delivery.
  void steer_with(Splitter* splitter) { splitter_ = splitter; }
  // Null unless the attack has one.
  [[nodiscard]] const Ambush* ambush() const { return ambush_ ? &*ambush_ : nullptr; }
  // How many messages each ploy gave a rank out of the ordinary.
  [[nodiscard]] const Deviations& reorderings() const { return reorderings_; }

 private:
  enum Rank : std::uint8_t { first, ordinary, held, last };
  [[nodiscard]] Rank rank_by(const Ploy& ploy, const Sighting& message) const;

  [[nodiscard]] static Rank rank_by(const Rule& rule, const Sighting& message);

  CustomAdversary* custom_;
  CoinAware* steering_ = nullptr;
  Splitter* splitter_ = nullptr;
  std::vector<Rule> rules_;
  Attack moves_;
  PartySet corrupt_;
  PartySet victims_;
  std::optional<Ambush> ambush_;
  std::size_t quorum_size_;
  std::uint64_t seed_;
  Dice keys_;
  Dice dice_;
  std::optional<Ploy> order_;
  std::array<std::deque<Ticket>, 4> ranks_;
  Deviations reorderings_;
};

}  // namespace qmpc
