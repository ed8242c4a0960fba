#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "impl/net/payload.hpp"

namespace qmpc {

using Round = std::uint64_t;

// The steps of Protocol 1. `standalone` is a subprotocol that is run by itself.
enum class Stage : std::uint8_t {
  standalone,
  input,
  count,
  gate,
  output,
  report,
  propagation,
  delivery
};
inline constexpr std::array<std::string_view, 8> stage_names{
    "standalone", "input", "count", "gate", "output", "report", "propagation", "delivery"};

// Tells the concurrent runs of subprotocols apart. The index is a gate's or a quorum's number.
struct InstanceId {
  Stage stage = Stage::standalone;
  std::size_t index = 0;
  friend auto operator<=>(const InstanceId&, const InstanceId&) = default;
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

  // Between processes. The channel itself tells `from` and `to`.
  static constexpr std::size_t header_bytes = 13;
  [[nodiscard]] std::size_t size() const { return header_bytes + payload.size(); }
  [[nodiscard]] Bytes to_bytes() const;
  static std::optional<Envelope> from_bytes(PartyId from, PartyId to,
                                            std::span<const std::uint8_t> bytes);
  friend bool operator==(const Envelope&, const Envelope&) = default;
};

}  // namespace qmpc
