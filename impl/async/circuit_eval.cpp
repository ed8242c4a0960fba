#include "impl/async/circuit_eval.hpp"

namespace qmpc {
namespace {

// The masked value of one child, once 7/8 of its quorum have sent the same.
class MaskedValue final : private Handler {
 public:
  MaskedValue(const Channel& me, SeatRange quorum)
      : me_(me), quorum_(quorum), tally_(quorum.count) {
    me.listen(*this);
  }
  Future<Element> value;

 private:
  void handle(SeatId from, const Payload& payload) override {
    const auto relay = me_.parse<Relay>(from, payload, [&](const Relay& r) {
      return quorum_.contains(from) && r.values.size() == 1 && r.numbers.empty();
    });
    if (relay && tally_.add(SeatId(from.value() - quorum_.first), payload) ==
                     threshold::seven_eighths(quorum_.count))
      value.set(relay->values[0]);
  }
  Channel me_;
  SeatRange quorum_;
  Tally tally_;
};

}  // namespace

Task<MaskedShare> async_circuit_eval(Channel me, AsyncToolbox& tools, Gadget gadget,
                                     Future<MaskedShare>* held) {
  const Committee& q_u = gadget.quorum;
  const Committee computing = gadget.computing();
  const Channel announcements = me.child(0).among(computing);
  Values masked(gadget.children);
  AsyncTask task{computing, {{q_u.members(), q_u.f, 1, q_u.f}}, gadget.circuit(masked)};
  std::vector<MaskedValue*> heard;
  for (std::size_t k = 0; k < gadget.children; ++k) {
    task.inputs.push_back({gadget.child(k), q_u.f, 1, q_u.f});
    if (computing.contains(me.id()))
      heard.push_back(&me.make<MaskedValue>(announcements.child(k), gadget.child(k)));
  }
  AsyncComputation& acmpc = tools.acmpc(me.child(1), task);

  // 1. Mask generation.
  MaskedShare mine;
  if (q_u.contains(me.id())) {
    const std::vector<Share> r_u = co_await tools.gen_rand(me.child(2), q_u, 1).wait();
    mine.mask = r_u.front();
  } else {
    mine = co_await held->wait();
    announcements.child(me.id().value() / q_u.size - 1)
        .send(computing.members(), encode(Relay{{mine.masked}, {}}));
  }

  // 2. MPC in quorums.
  acmpc.provide({mine.mask});
  if (!computing.contains(me.id())) {
    co_await acmpc.provided.wait();
    co_return mine;
  }
  for (std::size_t k = 0; k < heard.size(); ++k) masked[k] = co_await heard[k]->value.wait();
  const Circuit c_u = gadget.circuit(masked);
  const Values outputs = co_await acmpc.compute(c_u);
  mine.masked = outputs.front();
  co_return mine;
}

}  // namespace qmpc
