#pragma once

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/paper/async/output.hpp"
#include "impl/paper/sync/mpc.hpp"

namespace qmpc {

// Outputs that one party alone learns. Their quorum leaves them out of the output stage, and opens
// them to that party instead.
class PrivateOutputs {
 public:
  PrivateOutputs() = default;
  // The plan must outlive this.
  explicit PrivateOutputs(Plan& plan);

  [[nodiscard]] bool empty() const { return deliveries_.empty(); }
  // The positions of the output wires that this instance delivers.
  [[nodiscard]] const std::vector<std::size_t>& positions(InstanceId instance) const {
    return deliveries_.at(instance).positions;
  }

  // Synchronously they take one round. After it, `fill_in` adds what the party has received.
  using Received = std::map<InstanceId, Values>;
  void join(Participant& party, const Holdings& held, Received& received) const;
  void fill_in(const Received& received, Values& outputs) const;

  // Asynchronously: gives the party's output with its own wires filled in.
  Future<PartyOutput>& start(AsyncParty& party, AsyncToolbox& tools, AsyncHoldings& held) const;
  void add_neighbours(PartyId party, PartySet& neighbours) const;

 private:
  // From one quorum to one party. The roster has the members, and then the receiver.
  struct Delivery {
    QuorumId quorum;
    Roster roster;
    std::vector<std::size_t> positions;
  };
  [[nodiscard]] std::vector<Address> seats_of(PartyId party) const;
  Task<> send(Channel me, AsyncToolbox& tools, AsyncHoldings& held) const;
  Task<> receive(AsyncHoldings& held, std::map<InstanceId, AvssReconst*> openings,
                 Future<PartyOutput>& output) const;

  const Plan* plan_ = nullptr;
  std::map<InstanceId, Delivery> deliveries_;
};

}  // namespace qmpc
