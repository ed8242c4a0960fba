#pragma once

#include "impl/runtime/simulator/payload_pool.hpp"
#include "impl/runtime/simulator/switchboard.hpp"

namespace qmpc {

// All of the adversary's powers in the synchronous model. It is static, it speaks for every corrupt
// party at once, and it is rushing. It cannot read, drop or forge messages between honest parties.
class Adversary {
 public:
  virtual ~Adversary() = default;
  // `seen` is what honest parties have just sent to corrupt ones, in this very round.
  virtual void act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) = 0;
  // It acts in every round in which anyone speaks or listens, and in this one as well.
  [[nodiscard]] virtual Round wake() const { return never; }
};

// Private, authenticated channels in lockstep rounds (Section 1.2).
class SyncNetwork final : public Switchboard {
 public:
  // On a cluster, the tap sees what this rank's parties send.
  SyncNetwork(std::size_t n, PartySet corrupt, Adversary& adversary, Tap tap = {},
              Cluster* cluster = nullptr);

  // Runs until no attached process wants another step. The adversary cannot prolong that.
  Cost run();

 private:
  void post(Envelope&& envelope, const Origin& origin) override;
  void post_to(SeatRange seats, const Envelope& envelope, const Origin& origin) override;
  Payload pooled(Payload payload) override { return pool_.pooled(std::move(payload)); }
  void route(Envelope&& envelope);
  std::vector<Envelope>& inbox_of(PartyId id);
  void step_parties();
  void hear_adversary();
  void exchange_round();
  void deliver(std::size_t id, Round sent);
  [[nodiscard]] Round next_round();

  Adversary* adversary_;
  Round now_ = 0;
  std::vector<Round> wakes_;
  // By recipient: what is sent in this round, and what was sent in the one before.
  std::vector<std::vector<Envelope>> in_flight_;
  std::vector<std::vector<Envelope>> arriving_;
  std::vector<std::size_t> inbox_sizes_;  // The latest, as a guess at the next.
  std::vector<Envelope> seen_;
  std::vector<Envelope> forged_;
  PayloadPool pool_;
  std::vector<Bytes> bags_;  // By rank.
};

}  // namespace qmpc
