#include "impl/hybrid/async_hybrid.hpp"

#include "impl/hybrid/trusted_party.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "spec/functionalities/ba.hpp"
#include "spec/functionalities/cmpc.hpp"
#include "spec/functionalities/thresh_count.hpp"

namespace qmpc {
namespace {

using Desk = AsyncHybrid::Desk;

// "Send me the reply when there is one": only then is the caller sure to be listening.
struct Subscription {
  static constexpr const char* name = "ideal.subscription";
  BOOST_HANA_DEFINE_STRUCT(Subscription, (bool, unused));
};

struct OpenCoin {
  static constexpr const char* name = "qmpc.coin";
  BOOST_HANA_DEFINE_STRUCT(OpenCoin, (bool, bit));
};

// A seat's side of one call.
class Caller : private Handler {
 public:
  explicit Caller(const Channel& me) : me_(me) { me.listen(*this); }

  void call(const Payload& request) const { me_.send(me_.trusted_seat(), request); }
  template <Message T, class Use>
  void subscribe(Use use) {
    use_ = [this, use](const Payload& reply) { use(decode<T>(me_.field(), reply).value()); };
    call(encode(Subscription{}));
  }

 private:
  void handle(SeatId from, const Payload& payload) override {
    if (from == me_.trusted_seat() && use_) use_(payload);
  }
  Channel me_;
  std::function<void(const Payload&)> use_;
};

struct IdealBroadcast final : AsyncBroadcast, Caller {
  using Caller::Caller;
  void announce(const Payload& value) override { call(encode(Announcement{value})); }
};

struct IdealAgreement final : AsyncAgreement, Caller {
  using Caller::Caller;
  void propose(bool bit) override {
    if (!std::exchange(proposed, true)) call(encode(Decided{bit}));
  }
  bool proposed = false;
};

struct IdealCoin final : Caller {
  using Caller::Caller;
  Future<bool> value;
};

struct IdealSharing final : AsyncSharing, Caller {
  using Caller::Caller;
  void deal(const std::vector<Bivariate>& polynomials) override {
    call(encode(VssCall::dealing(polynomials)));
    dealt.set({});
  }
};

struct IdealComputation final : AsyncComputation, Caller {
  IdealComputation(const Channel& me, Desk* desk_if_honest) : Caller(me), desk(desk_if_honest) {}
  void provide(const std::vector<Share>& mine) override {
    call(encode(CmpcCall::providing(mine)));
    provided.set({});
  }
  Task<Values> compute(const Circuit& circuit) override {
    if (desk != nullptr) desk->circuit = circuit;
    subscribe<CmpcCall>([this](const CmpcCall& reply) { outputs.set(reply.values); });
    co_return co_await outputs.wait();
  }
  Desk* desk;
  Future<Values> outputs;
};

struct IdealCounter final : AsyncCounter, Caller {
  using Caller::Caller;
  void raise() override { call(encode(Decided{true})); }
};

template <Message T>
std::optional<T> call_at(const Field& field, const Desk& desk, SeatId seat) {
  const auto found = desk.calls.find(seat);
  return found == desk.calls.end() ? std::nullopt : decode<T>(field, found->second);
}

template <Message T>
Desk::Replies to_everyone(const T& reply) {
  return [payload = encode(reply)](SeatId) { return payload; };
}

// Whoever has not called by the time that enough have is left out.
Desk::Replies serve_acmpc(const Field& field, const PartySet& corrupt, const AsyncTask& task,
                          const Desk& desk) {
  if (!desk.circuit) return {};
  spec::Cmpc functionality{{field.prime()}, *desk.circuit, {}};
  Values chosen;
  for (const AsyncInput& input : task.inputs) {
    const spec::Seats holders =
        spec_seats(field, *desk.roster, corrupt, input.holders, input.degree.value_or(0));
    std::vector<Values> calls(input.holders.count);
    std::size_t called = 0;
    for (std::size_t h = 0; h < calls.size(); ++h) {
      if (!desk.calls.contains(input.holders[h])) continue;
      (calls[h] = call_at<CmpcCall>(field, desk, input.holders[h]).value_or(CmpcCall{}).values)
          .resize(input.wires);
      ++called;
    }
    if (called + (task.is_held(input) ? task.committee.f : input.may_omit) < calls.size())
      return {};
    for (std::size_t k = 0; input.degree && k < input.wires; ++k) {
      spec::Shares shares;
      for (const SeatId seat : holders.honest()) {
        if (!calls[seat.value()].empty()) shares[seat] = {calls[seat.value()][k]};
      }
      functionality.inputs.push_back({holders, shares});
      chosen.emplace_back();
    }
    for (std::size_t k = 0; !input.degree && k < calls.size() * input.wires; ++k) {
      const Values& own = calls[k / input.wires];
      functionality.inputs.emplace_back();
      chosen.push_back(own.empty() ? Element{} : own[k % input.wires]);
    }
  }
  return to_everyone(CmpcCall{functionality.run(chosen).outputs});
}

}  // namespace

Desk& AsyncHybrid::open_desk(const Channel& me, std::function<Desk::Replies(const Desk&)> serve) {
  Desk& desk =
      desks_.try_emplace({me.instance(), me.number()}, me.roster(), std::move(serve)).first->second;
  desk.holders.emplace(me.id(), (*me.roster())[me.id().value()]);
  return desk;
}

void AsyncHybrid::step(Round /*now*/, Outbox& outbox) {
  const std::optional<Envelope> e = std::exchange(received_, std::nullopt);
  const auto found = e ? desks_.find({e->instance, e->channel}) : desks_.end();
  if (found == desks_.end()) return;
  Desk& desk = found->second;
  if (!desk.holders.contains(e->sender) || desk.holders.at(e->sender) != e->from) return;
  if (e->payload.tag() == tag_of<Subscription>) {
    desk.waiting.insert(e->sender);
  } else {
    desk.calls.emplace(e->sender, e->payload);
  }
  if (!desk.replies) desk.replies = desk.serve(desk);
  if (!desk.replies) return;
  for (const SeatId seat : std::exchange(desk.waiting, {})) {
    outbox.post({trusted_party, desk.holders.at(seat), e->instance, SeatId(desk.roster->size()),
                 seat, desk.replies(seat), e->channel},
                {});
  }
}

AsyncBroadcast& AsyncHybrid::broadcast(const Channel& me, const Committee& committee, SeatId sender,
                                       const Topic& topic) {
  if (!idealised_.contains(Ideal::ba)) return AsyncToolbox::broadcast(me, committee, sender, topic);
  open_desk(me, [&field = me.field(), sender, topic](const Desk& desk) {
    const auto sent = call_at<Announcement>(field, desk, sender);
    return sent && topic.admits(sent->value) ? to_everyone(*sent) : Desk::Replies();
  });
  auto& made = me.make<IdealBroadcast>(me.among(committee).about(topic.tag));
  if (committee.contains(me.id()))
    made.subscribe<Announcement>([&made](const Announcement& a) { made.delivered.set(a.value); });
  return made;
}

AsyncAgreement& AsyncHybrid::aba(const Channel& me, const Committee& committee) {
  if (!idealised_.contains(Ideal::ba)) return AsyncToolbox::aba(me, committee);
  open_desk(me, [this, &field = me.field(), committee](const Desk& desk) {
    std::vector<int> honest;
    int choice = 0;
    std::size_t callers = 0;
    for (const SeatId seat : committee.members()) {
      const auto proposal = call_at<Decided>(field, desk, seat);
      if (!proposal) continue;
      ++callers;
      (corrupt_.contains(desk.holders.at(seat)) ? choice : honest.emplace_back()) =
          proposal->bit ? 1 : 0;
    }
    return callers < committee.overwhelming()
               ? Desk::Replies()
               : to_everyone(Decided{spec::byzantine_agreement(honest, choice) == 1});
  });
  auto& made = me.make<IdealAgreement>(me.among(committee));
  made.subscribe<Decided>([&made](const Decided& d) { made.decision.set(d.bit); });
  return made;
}

// One fair bit for all, which nobody learns until f + 1 members have asked for it.
Future<bool>& AsyncHybrid::coin(const Channel& me, const Committee& committee) {
  if (!idealised_.contains(Ideal::coin)) return AsyncToolbox::coin(me, committee);
  const std::uint64_t which = me.number() + Address::Hash()({me.instance(), {}});
  open_desk(me, [this, committee, which](const Desk& desk) {
    if (desk.waiting.size() < committee.some_honest()) return Desk::Replies();
    return to_everyone(OpenCoin{Stream(seed_, "ideal coin", which).below(2) == 1});
  });
  auto& made = me.make<IdealCoin>(me.among(committee));
  made.subscribe<OpenCoin>([&made, me](const OpenCoin& coin) {
    me.saw_coin(coin.bit);
    made.value.set(coin.bit);
  });
  return made.value;
}

AsyncSharing& AsyncHybrid::avss(const Channel& me, const Committee& committee,
                                const Dealer& dealer) {
  if (!idealised_.contains(Ideal::vss)) return AsyncToolbox::avss(me, committee, dealer);
  open_desk(me, [&field = me.field(), committee, dealer](const Desk& desk) -> Desk::Replies {
    const auto call = call_at<VssCall>(field, desk, dealer.seat);
    if (!call) return {};
    const std::vector<Values> rows =
        deal_rows({{field.prime()}, committee.size, committee.f, {}}, *call, dealer.secrets);
    if (rows.front().empty()) return {};
    return [rows](SeatId seat) {
      return encode(Deal{seat.value() < rows.size() ? rows[seat.value()] : Values()});
    };
  });
  auto& made = me.make<IdealSharing>(me.among(committee));
  if (committee.contains(me.id()))
    made.subscribe<Deal>(
        [&made, f = committee.f](const Deal& d) { made.rows.set(Rows(f, d.coefficients)); });
  return made;
}

AsyncComputation& AsyncHybrid::acmpc(const Channel& me, const AsyncTask& task) {
  if (!idealised_.contains(Ideal::cmpc)) return AsyncToolbox::acmpc(me, task);
  Desk& desk = open_desk(me, [this, &field = me.field(), task](const Desk& d) {
    return serve_acmpc(field, corrupt_, task, d);
  });
  const bool honest = !corrupt_.contains((*me.roster())[me.id().value()]);
  return me.make<IdealComputation>(me.among(task.committee).labelled(Purpose::cmpc_input),
                                   honest ? &desk : nullptr);
}

AsyncCounter& AsyncHybrid::counter(const CountingSeat& seat) {
  if (!idealised_.contains(Ideal::count)) return AsyncToolbox::counter(seat);
  const std::size_t q = seat.quorum.size;
  open_desk(seat.post, [q, tau = seat.tree->parameters().threshold](const Desk& desk) {
    if (desk.calls.size() < tau * threshold::seven_eighths(q)) return Desk::Replies();
    std::map<PartyId, std::size_t> flags;
    spec::ThreshCount functionality(tau);
    for (const auto& [from, call] : desk.calls) {
      const PartyId played(from.value() / q + 1);
      if (++flags[played] == threshold::seven_eighths(q)) functionality.raise(played);
    }
    return functionality.reached() ? to_everyone(Decided{true}) : Desk::Replies();
  });
  auto& made = seat.post.make<IdealCounter>(seat.post.among(seat.quorum));
  made.subscribe<Decided>([&made](const Decided&) { made.done.set({}); });
  return made;
}

}  // namespace qmpc
