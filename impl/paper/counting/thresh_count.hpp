#pragma once

#include <array>
#include <memory>

#include "impl/paper/counting/count_node.hpp"
#include "impl/runtime/algebra/tape.hpp"
#include "impl/runtime/net/message.hpp"
#include "impl/runtime/net/process.hpp"

namespace qmpc {

struct Notification {
  static constexpr const char* name = "count.notification";
  BOOST_HANA_DEFINE_STRUCT(Notification, (std::uint32_t, signal));
};

// Thresh-Count (Protocol 13) at one of n honest parties. The outside event that sets its flag bit
// is any message from party 0.
class ThreshCount final : public Process {
 public:
  // What all parties of a process share, and none changes.
  struct Setup {
    explicit Setup(const CountTree& count_tree);
    const CountTree* tree;
    std::array<Payload, 3> notifications;  // By signal.
  };

  ThreshCount(const Setup& setup, PartyId id, std::uint64_t seed)
      : setup_(&setup), id_(id), seed_(seed) {}

  [[nodiscard]] bool done() const { return done_; }

  void receive(Round sent, Envelope&& envelope) override;
  void step(Round now, Outbox& outbox) override;
  [[nodiscard]] Round wake() const override { return never; }

 private:
  // Most parties play no node, and so need neither its state nor a lasting tape.
  struct Played {
    CountNode node;
    std::unique_ptr<Stream> tape;
  };
  void react(Outbox& outbox, const CountNode::Reaction& reaction);
  void finish(Outbox& outbox);
  void send(Outbox& outbox, std::size_t party, Signal signal) const;

  const Setup* setup_;
  PartyId id_;
  PartyId from_;
  std::optional<Signal> received_;
  bool raised_ = false;
  bool done_ = false;
  std::uint64_t seed_;
  std::unique_ptr<Played> played_;
};

}  // namespace qmpc
