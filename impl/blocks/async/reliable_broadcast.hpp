#pragma once

#include "impl/blocks/async/blocks.hpp"

namespace qmpc {

struct BrachaEcho {
  static constexpr const char* name = "rbc.echo";
  BOOST_HANA_DEFINE_STRUCT(BrachaEcho, (Payload, value));
};

struct BrachaReady {
  static constexpr const char* name = "rbc.ready";
  BOOST_HANA_DEFINE_STRUCT(BrachaReady, (Payload, value));
};

// Bracha's reliable broadcast. If one honest member delivers a value, all do; an honest sender's is
// delivered. The paper's send-then-agree stalls when a corrupt sender reaches only some members.
class ReliableBroadcast final : public AsyncBroadcast, private Handler {
 public:
  ReliableBroadcast(const Channel& me, const Committee& committee, SeatId sender,
                    const Topic& topic);

  void announce(const Payload& value) override;

  // What the sender sent to this member, which echoes it only when told to endorse it. So a
  // delivered value was endorsed by q - 2f honest members.
  Future<Payload> proposal;
  void endorse();

 private:
  void handle(SeatId from, const Payload& payload) override;
  template <Message T>
  std::size_t count(Tally& tally, SeatId from, const Payload& payload);
  void send_ready(const Payload& value);

  Channel me_;
  Committee committee_;
  SeatId sender_;
  Topic topic_;
  Tally echoes_;
  Tally readies_;
  bool echoed_ = false;
  bool readied_ = false;
};

}  // namespace qmpc
