#pragma once

#include <string>

#include <qmpc/values.hpp>

#pragma GCC visibility push(default)
namespace qmpc::api {

// Where a message goes. The network vouches for `from`, so an adversary may name only corrupt ones.
struct Route {
  PartyId from;
  PartyId to;
  std::string stage;         // Such as "input", "gate" or "output".
  std::size_t instance = 0;  // The number of a gate or a quorum.
  SeatId sender;
  SeatId receiver;
};

struct Message {
  Route route;
  std::uint64_t round = 0;    // Asynchronously, the length of the chain of messages before it.
  std::uint64_t channel = 0;  // Asynchronously, the subprotocol within the instance.
  std::string type;           // Such as "vss.deal"; `qmpc replay --trace` shows them.
  Values elements;
  std::vector<std::uint8_t> skeleton;  // Its lengths, seats and votes, seven bits to a byte.
};

// Speaks for all corrupt parties. They run the honest code, and whatever that would send comes here
// first. It is rushing: in each round it sees before it sends.
class Adversary {
 public:
  virtual ~Adversary() = default;
  // An honest party's message has reached a corrupt one.
  virtual void see(const Message& /*message*/) {}
  // What to send in place of this: nothing, the message changed or as it is, or several.
  virtual std::vector<Message> replace(const Message& intended) { return {intended}; }
  // Asynchronously, for any message: whether to deliver it only when no other is pending.
  virtual bool holds_back(const Route& /*route*/) { return false; }
};

}  // namespace qmpc::api
#pragma GCC visibility pop
