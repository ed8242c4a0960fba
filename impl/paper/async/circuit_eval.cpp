#include "impl/paper/async/circuit_eval.hpp"

#include "impl/runtime/circuits/gates.hpp"

namespace qmpc {
namespace {

// C_u (Section 4.1.3): from r_u and the children's masks to y_u + r_u.
Circuit gate_circuit(const Gadget& gadget, const Values& masked_children) {
  const std::size_t children = gadget.children;
  Circuit c{Domain::field, std::vector<std::size_t>(1 + children, 1), {}, {}};
  c.gates.reserve(children + 2);
  const auto last = [&] { return WireId(children + c.gates.size()); };
  Gate f_u = gadget.gate;
  for (std::size_t k = 0; k < children; ++k) {
    const WireId mask(1 + k);
    c.gates.push_back(
        {static_cast<std::int64_t>(masked_children[k].residue), -1, 0, 0, mask, mask});
    if (k == 0) f_u.a = last();
    f_u.b = last();
  }
  c.gates.push_back(f_u);
  c.gates.push_back(gates::add(last(), WireId(0)));
  c.outputs = {{last()}};
  return c;
}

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
  AsyncTask task{computing, {{q_u.members(), q_u.f, 1, q_u.f}}, gate_circuit(gadget, masked)};
  std::vector<MaskedValue*> heard;
  for (std::size_t k = 0; k < gadget.children; ++k) {
    task.inputs.push_back({gadget.child(k), q_u.f, 1, q_u.f});
    if (computing.contains(me.id()))
      heard.push_back(&me.make<MaskedValue>(announcements.child(k), gadget.child(k)));
  }
  AsyncComputation& acmpc = tools.acmpc(me.child(1), task);

  // Mask Generation.
  MaskedShare mine;
  if (q_u.contains(me.id())) {
    const std::vector<Share> r_u = co_await tools.gen_rand(me.child(2), q_u, 1).wait();
    mine.mask = r_u.front();
  } else {
    mine = co_await held->wait();
    announcements.child(me.id().value() / q_u.size - 1)
        .send(computing.members(), encode(Relay{{mine.masked}, {}}));
  }

  // MPC in Quorums.
  acmpc.provide({mine.mask});
  if (!computing.contains(me.id())) {
    co_await acmpc.provided.wait();
    co_return mine;
  }
  for (std::size_t k = 0; k < heard.size(); ++k) masked[k] = co_await heard[k]->value.wait();
  const Circuit c_u = gate_circuit(gadget, masked);
  const Values outputs = co_await acmpc.compute(c_u);
  mine.masked = outputs.front();
  co_return mine;
}

}  // namespace qmpc
