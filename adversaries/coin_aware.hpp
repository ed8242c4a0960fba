#pragma once

#include "adversaries/intercepts.hpp"
#include "impl/blocks/async/aba.hpp"
#include "impl/runtime/simulator/async_network.hpp"

namespace qmpc {

// Tries to keep ABA from ending. It holds f victims back until the corrupt seats know the round's
// coin, and leaves the other honest seats without a bit, so that they take the coin. Then it steers
// the victims to the other bit. That works if the coin opens before the votes are bound.
class CoinAware {
 public:
  CoinAware(const Field& field, const PartySet& corrupt, const Intercepts& known)
      : field_(&field), corrupt_(&corrupt), known_(&known) {}

  // Learns where an agreement runs. Says whether the message is a vote, which `answer` replaces.
  bool withholds(const Envelope& intended, const Origin& origin);
  // To a ballot that an honest seat has sent to a corrupt one.
  void answer(const Envelope& message, std::vector<Envelope>& out);

  // Says whether it keeps the message, which it does with every ballot to an honest seat.
  bool keeps(Ticket ticket, const Sighting& message);
  [[nodiscard]] bool empty() const { return kept_.empty(); }
  // At least one: those that fit the plan, or else the oldest.
  std::vector<Ticket> release();

 private:
  using Place = std::pair<InstanceId, std::uint64_t>;
  // One crusader agreement.
  struct Vote {
    std::uint64_t agreement;
    std::uint32_t phase;
    bool is_second;
    std::size_t f;
    std::vector<SeatId> honest;  // The victims, then the one who is to dissent, then the rest.
    std::set<SeatId> finalists{};
    std::set<std::pair<SeatId, SeatId>> answered{};
    std::map<std::pair<SeatId, std::uint32_t>, std::size_t> unwanted{};  // Backers let through.

    [[nodiscard]] bool is_victim(SeatId seat) const { return seat < honest[f]; }
  };
  struct Kept {
    Ticket ticket;
    Place place;
    SeatId receiver;
    Ballot ballot;
  };
  void expect_round(InstanceId instance, const Vote& like);
  [[nodiscard]] std::optional<bool> coin_of(InstanceId instance, const Vote& vote) const;
  // The value that this seat is to see accepted first.
  [[nodiscard]] static std::uint32_t wanted(const Vote& vote, SeatId seat,
                                            std::optional<bool> coin);
  bool lets_through(const Kept& kept, bool without_coin);

  const Field* field_;
  const PartySet* corrupt_;
  const Intercepts* known_;
  std::map<Place, Vote> votes_;
  std::vector<Kept> kept_;
};

}  // namespace qmpc
