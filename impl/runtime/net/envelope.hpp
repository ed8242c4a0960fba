#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "impl/runtime/net/payload.hpp"

namespace qmpc {

using Round = std::uint64_t;
// A bound that would be higher stays at this, so that sums with it do not wrap around.
inline constexpr Round countless_rounds = Round{1} << 63U;

// The steps of Protocol 1. `standalone` is a subprotocol that is run by itself.
enum class Stage : std::uint8_t {
  standalone,
  input,
  count,
  gate,
  output,
  report,
  propagation,
  delivery,
  quorums,
  election,
  // The work of the synchronous protocol that needs no inputs.
  input_mask,
  mask,
  preparation,
  move  // Of sharings between quorums, with the linear CMPC.
};

inline constexpr std::array<std::string_view, 14> stage_names{
    "standalone", "input",   "count",    "gate",       "output", "report",      "propagation",
    "delivery",   "quorums", "election", "input-mask", "mask",   "preparation", "move"};

constexpr bool builds_quorums(Stage stage) {
  return stage == Stage::quorums || stage == Stage::election;
}

constexpr bool is_offline(Stage stage) {
  return stage >= Stage::input_mask && stage <= Stage::preparation;
}

// Tells the concurrent runs of subprotocols apart. The index is a gate's or a quorum's number.
struct InstanceId {
  InstanceId() = default;
  InstanceId(Stage of, std::size_t number) : stage(of), index(static_cast<std::uint32_t>(number)) {}

  Stage stage = Stage::standalone;
  std::uint32_t index = 0;
  friend auto operator<=>(const InstanceId&, const InstanceId&) = default;
};

// One seat of one instance.
struct Address {
  InstanceId instance;
  SeatId seat;
  friend bool operator==(const Address&, const Address&) = default;

  struct Hash {
    std::size_t operator()(const Address& a) const {
      return (std::size_t{a.instance.index} << 24U) ^ (a.seat.value() << 4U) ^
             static_cast<std::size_t>(a.instance.stage);
    }
  };
};

// The party that plays idealised subprotocols. It takes the seat after the last of any roster.
inline constexpr PartyId trusted_party{0};

// The network vouches for `from` and `to`. A corrupt sender may write anything in the rest.
struct Envelope {
  PartyId from;
  PartyId to;
  InstanceId instance;
  SeatId sender;
  SeatId receiver;
  Payload payload;
  std::uint64_t channel = 0;  // The asynchronous subprotocol within the instance, if any.

  [[nodiscard]] Envelope copy_for(PartyId party, SeatId seat) const {
    return {from, party, instance, sender, seat, payload, channel};
  }

  // Between processes. The link itself tells `from` and `to`.
  static constexpr std::size_t header_bytes = 13;
  [[nodiscard]] std::size_t size() const {
    return header_bytes + (channel == 0 ? 0 : 8) + payload.size();
  }
  [[nodiscard]] Bytes to_bytes() const;
  static std::optional<Envelope> from_bytes(PartyId from, PartyId to,
                                            std::span<const std::uint8_t> bytes);
  friend bool operator==(const Envelope&, const Envelope&) = default;
};

}  // namespace qmpc
