#pragma once

#include <map>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

// Messages between any two quorums, by the rule of Section 4.2.1: received once 7/8 have sent it.
// It runs on an instance whose seats are those of Q_1, ..., Q_n in turn, and then P_1, ..., P_n.
class QuorumPost final : private Handler {
 public:
  struct Note {
    QuorumId from;
    std::uint32_t kind = 0;
    std::uint32_t index = 0;  // Tells a quorum's notes of one kind apart.
    Relay body{};
  };
  // Notes past these are refused, which bounds what a corrupt member can make others keep.
  struct Limits {
    std::size_t kinds = 0;
    std::size_t last_index = 0;
    std::size_t values = 0;
    std::size_t numbers = 0;
  };

  QuorumPost(const Channel& me, const Committee& quorum, Limits limits,
             std::function<void(const Note&)> received);

  void tell(QuorumId to, std::uint32_t kind, std::uint32_t index = 0, Relay body = {}) const;
  void tell(PartyId to, std::uint32_t kind, Relay body) const;

 private:
  void handle(SeatId from, const Payload& payload) override;

  Channel me_;
  std::size_t q_;
  std::size_t n_;
  Limits limits_;
  std::function<void(const Note&)> received_;
  std::map<std::tuple<QuorumId, std::uint32_t, std::uint32_t>, Tally> tallies_;
};

}  // namespace qmpc
