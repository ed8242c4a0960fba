#pragma once

#include <functional>

#include "impl/runtime/net/process.hpp"
#include "impl/runtime/simulator/cluster.hpp"
#include "impl/runtime/simulator/meter.hpp"

namespace qmpc {

// Sees every message, whoever sent it, with its round or the length of its chain.
using Tap = std::function<void(Round, const Envelope&)>;

// What the two networks have in common: who is where, authentication, and the meter.
// On a cluster each rank has a network of its own, with the parties that it hosts. The corrupt
// parties act as one, so they are all on rank 0.
class Switchboard : protected Outbox {
 public:
  // Parties are 1 to n. Each honest one, and the trusted party if there is one, must be attached
  // on its rank.
  void attach(PartyId id, Process& process);
  [[nodiscard]] bool hosts(PartyId id) const {
    return cluster_ == nullptr || host_of(id) == cluster_->rank();
  }
  // For protocols that need not go quiet: the run ends as soon as the flag is set.
  void stop_upon(const bool* flag) { stop_ = flag; }
  [[nodiscard]] const Meter& meter() const { return meter_; }

 protected:
  Switchboard(std::size_t n, PartySet corrupt, Tap tap, Cluster* cluster);

  // An envelope between ranks, with two numbers that the network gives a meaning.
  struct Letter {
    std::uint64_t order = 0;
    Round round = 0;
    Envelope envelope;
  };
  static void pack(Bytes& bag, std::uint64_t order, Round round, const Envelope& envelope);
  // Exchanges the bags, and empties them. The letters come by their order, or else as packed.
  std::vector<Letter> exchange(std::vector<Bytes>& bags) const;

  [[nodiscard]] std::size_t host_of(PartyId id) const {
    return id == trusted_party || is_corrupt(id) ? 0 : (id.value() - 1) % cluster_->size();
  }
  [[nodiscard]] bool is_corrupt(PartyId id) const { return is_corrupt_[id.value()] != 0; }
  // Whether an envelope from the adversary has a receiver. Its sender must be corrupt.
  [[nodiscard]] bool admits(const Envelope& forged) const;
  void charge(PartyId party, Stage stage, std::uint64_t multiplications) final;
  void spend(PartyId party, Stage stage, std::uint64_t steps) final;
  [[nodiscard]] bool stopped() const { return stop_ != nullptr && *stop_; }
  // Adds up all ranks' meters.
  Cost finish(Round latency);

  PartySet corrupt_;
  Tap tap_;
  Cluster* cluster_;
  std::vector<Process*> processes_;
  Meter meter_;

 private:
  std::vector<std::uint8_t> is_corrupt_;
  const bool* stop_ = nullptr;
};

}  // namespace qmpc
