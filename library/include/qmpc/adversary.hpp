#pragma once

#include <optional>
#include <string>
#include <utility>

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

// An adversary that also speaks where the honest code is silent.
class ActiveAdversary : public Adversary {
 public:
  // What to send besides. It is asked in each round in which anyone speaks or listens, after `see`
  // and `replace`. Asynchronously it is asked at the start, and after each delivery to a corrupt
  // party.
  virtual std::vector<Message> speak(std::uint64_t round) = 0;
};

// The names that `Message::type` can have in the paper's protocols.
[[nodiscard]] std::vector<std::string> message_types();

// A field of a message: a number, a seat or a flag; a field element; a message inside this one; or
// a list. A list of records is a list of lists, each with one record's fields.
struct Content {
  Content(std::uint32_t value) : number(value) {}
  Content(Element value) : element(value) {}
  Content(Message value) : message(std::move(value)) {}
  [[nodiscard]] static Content list(std::vector<Content> items) {
    Content made(0U);
    made.number.reset();
    made.items = std::move(items);
    return made;
  }

  std::optional<std::uint32_t> number;
  std::optional<Element> element;
  std::optional<Message> message;  // One without a type is "no value".
  std::vector<Content> items;
};

// A well-formed message of the named type from its fields, in the order that a trace prints them.
// Its route is left to the caller. Throws Error, with what the type has there, if they do not fit.
[[nodiscard]] Message make_message(const std::string& type, const std::vector<Content>& fields);

}  // namespace qmpc::api
#pragma GCC visibility pop
