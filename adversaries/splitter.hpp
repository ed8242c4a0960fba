#pragma once

#include <deque>
#include <map>

#include "impl/runtime/algebra/dice.hpp"
#include "impl/runtime/simulator/async_network.hpp"

namespace qmpc {

// Tries to keep a randomized protocol from ending, and knows only when a coin opens. It guesses a
// field of each type of message, and where that is 0 or 1 calls it the message's side. The corrupt
// seats send each message for both sides. Every honest party then hears one side first: most a
// fixed one, and the victims, who hear nothing until the next coin is open, the one that the coin
// picks. The seed decides the fields, the sides and the victims, if any.
//
// It reads no message between honest parties. It takes each to be like the one that its sender
// sent to a corrupt party in the same step.
class Splitter {
 public:
  Splitter(const Field& field, const PartySet& corrupt, std::size_t parties, std::uint64_t seed);

  // The same message for the other side; empty if it has no side.
  [[nodiscard]] Payload turned(const Payload& payload) const;
  // When a corrupt seat first sees it.
  void open(bool coin);

  void keep(Ticket ticket, const Sighting& message);
  [[nodiscard]] Ticket pick();

 private:
  using Side = std::optional<bool>;
  struct Kept {
    Ticket ticket;
    PartyId from;
    PartyId to;
    std::uint64_t likeness;  // The same for the copies of one message.
    Side side;
    std::uint32_t tag;
  };
  [[nodiscard]] std::pair<Side, Payload> side_and_turned(const Payload& payload) const;
  void file(const Kept& kept);

  const Field* field_;
  const PartySet* corrupt_;
  Dice dice_;
  bool against_the_coin_;
  bool by_type_;  // Each party then has a random first side for each type, and there is no victim.
  std::map<PartyId, bool> first_side_;  // Of the honest parties that are no victims.
  Side victims_side_;

  // What has been sent since the last delivery.
  std::vector<Kept> fresh_;
  std::map<std::pair<PartyId, std::uint64_t>, std::size_t> copies_;
  std::map<std::uint64_t, Kept> seen_;

  // In the order in which they are served, each oldest first.
  enum Queue : std::uint8_t { to_corrupt, wanted, unwanted, passed_over, until_the_coin };
  std::array<std::deque<Kept>, 5> queues_;
};

}  // namespace qmpc
