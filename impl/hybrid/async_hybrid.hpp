#pragma once

#include <map>

#include "impl/hybrid/idealised.hpp"
#include "impl/paper/async/toolbox.hpp"

namespace qmpc {

// The asynchronous hybrid models. `ba` stands for reliable broadcast and ABA, and so for the coin.
// It is also the trusted party's process, to be attached to the network.
class AsyncHybrid final : public AsyncToolbox, public Process {
 public:
  AsyncHybrid(Idealised idealised, PartySet corrupt, std::uint64_t seed)
      : idealised_(std::move(idealised)), corrupt_(std::move(corrupt)), seed_(seed) {}

  AsyncBroadcast& broadcast(const Channel& me, const Committee& committee, SeatId sender,
                            const Topic& topic) override;
  AsyncAgreement& aba(const Channel& me, const Committee& committee) override;
  Future<bool>& coin(const Channel& me, const Committee& committee) override;
  AsyncSharing& avss(const Channel& me, const Committee& committee, const Dealer& dealer) override;
  AsyncComputation& acmpc(const Channel& me, const AsyncTask& task) override;
  AsyncCounter& counter(const CountingSeat& seat) override;

  void receive(Round /*sent*/, Envelope&& envelope) override { received_ = std::move(envelope); }
  void step(Round now, Outbox& outbox) override;
  [[nodiscard]] Round wake() const override { return never; }

  // The trusted party's side of one call.
  struct Desk {
    using Replies = std::function<Payload(SeatId)>;
    std::shared_ptr<const Roster> roster;
    std::function<Replies(const Desk&)> serve;  // Gives nothing until it has enough calls.
    std::map<SeatId, PartyId>
        holders{};  // From each seat itself: an election's roster fills up late.
    std::map<SeatId, Payload> calls{};  // The first of each seat.
    std::optional<Circuit> circuit{};
    Replies replies{};
    std::set<SeatId> waiting{};
  };

 private:
  Desk& open_desk(const Channel& me, std::function<Desk::Replies(const Desk&)> serve);

  Idealised idealised_;
  PartySet corrupt_;
  std::uint64_t seed_;  // Of the coins.
  std::map<std::pair<InstanceId, std::uint64_t>, Desk> desks_;
  std::optional<Envelope> received_;
};

}  // namespace qmpc
