#pragma once

#include <cstdint>
#include <vector>

#include "impl/net/envelope.hpp"

namespace qmpc {

// Measured over honest parties. The maxima and means are per party.
struct Cost {
  std::uint64_t elements_max = 0;
  double elements_mean = 0;
  std::uint64_t bytes_max = 0;
  double bytes_mean = 0;
  std::uint64_t messages_max = 0;
  std::uint64_t received_max = 0;
  std::uint64_t messages_total = 0;
  Round latency = 0;
  friend bool operator==(const Cost&, const Cost&) = default;
};

// Counts traffic between distinct real parties: not a party's notes to its own seats, and not calls
// to the trusted party.
class Meter {
 public:
  explicit Meter(std::size_t parties = 0) : traffic_(parties + 1) {}

  void count(const Envelope& envelope) {
    if (envelope.from == envelope.to || envelope.from == trusted_party ||
        envelope.to == trusted_party) {
      return;
    }
    Traffic& sender = traffic_[envelope.from.value()];
    sender.elements += envelope.payload.elements().size();
    sender.bytes += envelope.size();
    ++sender.messages;
    ++traffic_[envelope.to.value()].received;
  }

  void add(const Meter& earlier);
  [[nodiscard]] Cost cost(const PartySet& corrupt, Round latency) const;

 private:
  struct Traffic {
    std::uint64_t elements = 0;
    std::uint64_t bytes = 0;
    std::uint64_t messages = 0;
    std::uint64_t received = 0;
  };
  std::vector<Traffic> traffic_;
};

}  // namespace qmpc
