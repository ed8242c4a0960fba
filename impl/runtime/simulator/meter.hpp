#pragma once

#include <algorithm>
#include <functional>

#include "impl/runtime/simulator/cost.hpp"

namespace qmpc {

// Counts each party's work, and the traffic between distinct real parties: not a party's notes to
// its own seats, and not calls to the trusted party.
class Meter {
 public:
  struct Load {
    std::uint64_t elements = 0;
    std::uint64_t bytes = 0;
    std::uint64_t messages = 0;
    std::uint64_t received = 0;
    std::uint64_t operations = 0;
    std::uint64_t steps = 0;  // Without the messages.
    Load& operator+=(const Load& more);
    void serialize(auto& archive) {
      archive(elements, bytes, messages, received, operations, steps);
    }
    friend bool operator==(const Load&, const Load&) = default;
  };

  Meter() = default;
  explicit Meter(std::size_t parties) : parties_(parties) {}

  // A copy goes to each of the receivers.
  void count(const Envelope& envelope, std::span<const PartyId> receivers) {
    if (envelope.from == trusted_party) return;
    std::uint64_t copies = 0;
    for (const PartyId to : receivers) {
      if (to == envelope.from || to == trusted_party) continue;
      ++copies;
      ++at(envelope.instance.stage, to).received;
    }
    if (copies == 0) return;
    Load& sender = at(envelope.instance.stage, envelope.from);
    sender.elements += copies * envelope.payload.elements().size();
    sender.bytes += copies * envelope.size();
    sender.messages += copies;
  }
  void count(const Envelope& envelope) { count(envelope, {&envelope.to, 1}); }
  Load& at(Stage stage, PartyId party) {
    std::vector<Load>& loads = loads_[static_cast<std::size_t>(stage)];
    if (loads.empty()) loads.resize(parties_ + 1);
    return loads[party.value()];
  }
  // An honest message of the stage arrives in this round, or at the end of so long a chain.
  void extend(Stage stage, Round arrival) {
    Round& end = ends_[static_cast<std::size_t>(stage)];
    end = std::max(end, arrival);
  }

  // The other meter's rounds count from `start`, and its parties are these if any are given.
  void add(const Meter& other, Round start = 0, std::span<const PartyId> parties = {});

  [[nodiscard]] Cost cost(const PartySet& corrupt, Round latency) const;
  // Its latency is the time from the start of the run to its last message.
  [[nodiscard]] Cost cost(const PartySet& corrupt, Stage stage) const;
  // The cost of the offline stages, or of the online ones. The caller gives their latency.
  [[nodiscard]] Cost phase_cost(const PartySet& corrupt, bool offline, Round rounds) const;
  [[nodiscard]] std::vector<Stage> stages() const;  // Those in which honest parties spoke.

  void serialize(auto& archive) { archive(parties_, loads_, ends_); }
  friend bool operator==(const Meter&, const Meter&) = default;

 private:
  [[nodiscard]] Cost cost_of(const PartySet& corrupt,
                             const std::function<bool(Stage)>& counts) const;

  std::size_t parties_ = 0;
  std::array<std::vector<Load>, stage_names.size()> loads_;
  std::array<Round, stage_names.size()> ends_{};
};

}  // namespace qmpc
