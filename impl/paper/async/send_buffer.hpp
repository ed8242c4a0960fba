#pragma once

#include <map>

#include "impl/runtime/net/async_party.hpp"

namespace qmpc {

// "I have the quorums, and I listen to the MPC."
struct Started {
  static constexpr const char* name = "mpc.started";
  BOOST_HANA_DEFINE_STRUCT(Started, (bool, unused));
};

// Where a party's messages of the MPC wait until their receiver has started it. They wait at the
// sender, so an early or a corrupt party costs a late one a single bit.
class SendBuffer final : public Outbox, private Handler {
 public:
  // `me` is among all the parties, in Build-Quorums. Messages of `exempt` never wait.
  SendBuffer(const Channel& me, const AsyncParty& sender, InstanceId exempt);

  // Where messages go during the present step.
  void lead_to(Outbox& outbox) { outbox_ = &outbox; }
  // The neighbours are all who may send to this party, and all to whom it may send.
  void announce(const PartySet& neighbours);

  void post(Envelope&& envelope, const Origin& origin) override;
  void post_to(SeatRange seats, const Envelope& envelope, const Origin& origin) override;
  void charge(PartyId party, Stage stage, std::uint64_t work) override {
    outbox_->charge(party, stage, work);
  }
  void spend(PartyId party, Stage stage, std::uint64_t steps) override {
    outbox_->spend(party, stage, steps);
  }
  void saw_coin(InstanceId instance, std::uint64_t channel, bool coin) override {
    outbox_->saw_coin(instance, channel, coin);
  }

 private:
  void handle(SeatId from, const Payload& payload) override;
  [[nodiscard]] bool may_go(InstanceId instance, PartyId to) const {
    return started_[to.value()] || instance == exempt_;
  }

  struct Waiting {
    Envelope envelope;
    Origin origin;
    std::shared_ptr<const Roster> roster;  // The origin's, which may outlast the seat.
  };

  Channel me_;
  const AsyncParty* sender_;
  InstanceId exempt_;
  Outbox* outbox_ = nullptr;
  std::vector<bool> started_;
  std::map<PartyId, std::vector<Waiting>> waiting_;  // It has each neighbour that has not started.
};

}  // namespace qmpc
