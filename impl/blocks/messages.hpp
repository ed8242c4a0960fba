#pragma once

#include "impl/runtime/net/committee.hpp"
#include "impl/runtime/net/message.hpp"

namespace qmpc {

// The messages that both models send.

struct Announcement {
  static constexpr const char* name = "broadcast.announcement";
  BOOST_HANA_DEFINE_STRUCT(Announcement, (Payload, value));
};

// What a broadcast may carry. Members echo what they are sent, so a value with no limit would let
// its sender inflate their traffic and memory. Any other value counts as the empty one.
struct Topic {
  std::uint32_t tag = 0;
  std::size_t elements = 0;
  std::size_t numbers = 0;  // Seats, lengths and flags.
  std::span<const Dealer> dealers{};

  [[nodiscard]] std::size_t bytes() const { return 5 * numbers; }
  [[nodiscard]] bool admits(const Payload& value) const {
    return value.empty() || (value.tag() == tag && value.elements().size() <= elements &&
                             value.skeleton().size() <= bytes());
  }
};

struct Decided {
  static constexpr const char* name = "aba.decided";
  BOOST_HANA_DEFINE_STRUCT(Decided, (bool, bit));
};

// Public values that one quorum tells another, or tells a party.
struct Relay {
  static constexpr const char* name = "quorum.relay";
  BOOST_HANA_DEFINE_STRUCT(Relay, (Values, values), (std::vector<std::uint32_t>, numbers));
  void serialize(auto& archive) { archive(values, numbers); }
};

// A seat's rows, one after another.
struct Deal {
  static constexpr const char* name = "vss.deal";
  BOOST_HANA_DEFINE_STRUCT(Deal, (Values, coefficients));
};

// All the sender's rows, of all dealers, at the receiver's point.
struct CrossCheck {
  static constexpr const char* name = "vss.cross-check";
  BOOST_HANA_DEFINE_STRUCT(CrossCheck, (Values, values));
};

struct Opening {
  static constexpr const char* name = "vss.opening";
  BOOST_HANA_DEFINE_STRUCT(Opening, (std::vector<Share>, shares));
};

}  // namespace qmpc
