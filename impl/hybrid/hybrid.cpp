#include "impl/hybrid/hybrid.hpp"

#include "impl/hybrid/trusted_party.hpp"

namespace qmpc {
namespace {

Task<> idle(Party& /*party*/) { co_return; }

Task<> serve_at(Seat& trusted, Round round, std::function<void(Seat&)> serve) {
  co_await trusted.until(round);
  serve(trusted);
}

}  // namespace

void Hybrid::NoTape::draw(Use /*use*/, std::span<Element> /*out*/) {
  ensure(false, "the stand-ins are deterministic");
}

Hybrid::Hybrid(const Field& field, Idealised idealised, PartySet corrupt,
               const GateEvaluator& evaluator)
    : Toolbox(evaluator),
      idealised_(std::move(idealised)),
      corrupt_(std::move(corrupt)),
      trusted_(trusted_party, field, no_tape_, idle) {}

Task<Payload> Hybrid::call(Seat& me, Committee committee, Payload request,
                           std::function<void(Seat&)> serve) {
  // What is to be computed is public, and the trusted party takes it from an honest member.
  const bool honest = !corrupt_.contains(me.roster()[me.id().value()]);
  if (honest && committee.contains(me.id()) && !trusted_.holds(me.instance(), me.trusted_seat())) {
    trusted_.join(
        me.instance(), me.roster(), me.trusted_seat(),
        [round = me.now() + 1, serve](Seat& seat) { return serve_at(seat, round, serve); });
  }
  me.label(committee);
  me.send(me.trusted_seat(), request);
  co_await me.until(me.now() + call_rounds);
  co_return me.heard(me.trusted_seat());
}

Task<std::vector<Payload>> Hybrid::ideal_ba(Seat& me, const Committee& committee,
                                            std::vector<Payload> inputs) {
  const std::size_t batch = inputs.size();
  const Payload request = encode(BaCall{std::move(inputs)});
  const std::function<void(Seat&)> serve = [this, committee, batch](Seat& trusted) {
    serve_ba(trusted, corrupt_, committee, batch);
  };
  const Payload reply = co_await call(me, committee, request, serve);
  auto values = decode<BaCall>(me.field(), reply).value_or(BaCall{}).values;
  values.resize(batch);
  co_return values;
}

Task<Dealt> Hybrid::ideal_vss(Seat& me, const Sharing& sharing,
                              const std::vector<Bivariate>& mine) {
  const VssCall request = VssCall::dealing(mine);
  const std::function<void(Seat&)> serve = [this, sharing](Seat& trusted) {
    serve_vss(trusted, corrupt_, sharing);
  };
  const Payload reply = co_await call(me, sharing.committee, encode(request), serve);
  Dealt dealt;
  if (!sharing.committee.contains(me.id())) co_return dealt;
  auto parts = decode<VssCall>(me.field(), reply).value_or(VssCall{}).parts;
  parts.resize(sharing.dealers.size());
  dealt.resize(parts.size());
  for (std::size_t d = 0; d < parts.size(); ++d) {
    if (parts[d].size() == sharing.dealers[d].secrets * (sharing.committee.f + 1)) {
      dealt[d].emplace(sharing.committee.f, std::move(parts[d]));
    } else {
      me.blame(sharing.dealers[d].seat, Offence::bad_sharing);
    }
  }
  co_return dealt;
}

Task<Values> Hybrid::ideal_cmpc(Seat& me, const Computation& computation, std::vector<Share> mine) {
  const CmpcCall request = CmpcCall::providing(mine);
  // The member that passes this is still waiting for the reply when it runs.
  const std::function<void(Seat&)> serve = [this, &computation](Seat& trusted) {
    serve_cmpc(trusted, corrupt_, computation);
  };
  me.label(Purpose::cmpc_input);
  const Payload reply = co_await call(me, computation.committee, encode(request), serve);
  Values outputs = decode<CmpcCall>(me.field(), reply).value_or(CmpcCall{}).values;
  const bool member = computation.committee.contains(me.id());
  outputs.resize(member ? computation.circuit->output_wires().size() : 0);
  co_return outputs;
}

Task<std::vector<Payload>> Hybrid::ba(Seat& me, const Committee& committee,
                                      std::vector<Payload> inputs) {
  if (idealised_.contains(Ideal::ba)) return ideal_ba(me, committee, std::move(inputs));
  return Toolbox::ba(me, committee, std::move(inputs));
}

Task<Dealt> Hybrid::vss_share(Seat& me, const Sharing& sharing,
                              const std::vector<Bivariate>& mine) {
  if (idealised_.contains(Ideal::vss)) return ideal_vss(me, sharing, mine);
  return Toolbox::vss_share(me, sharing, mine);
}

Task<std::vector<Share>> Hybrid::cmpc_begin(Seat& me, const Computation& computation,
                                            const std::vector<Share>& mine) {
  if (idealised_.contains(Ideal::cmpc)) co_return mine;
  co_return co_await Toolbox::cmpc_begin(me, computation, mine);
}

Task<Values> Hybrid::cmpc_end(Seat& me, const Computation& computation, std::vector<Share> begun) {
  if (idealised_.contains(Ideal::cmpc)) return ideal_cmpc(me, computation, std::move(begun));
  return Toolbox::cmpc_end(me, computation, std::move(begun));
}

Round Hybrid::ba_rounds(const Committee& committee) const {
  return idealised_.contains(Ideal::ba) ? call_rounds : Toolbox::ba_rounds(committee);
}

Round Hybrid::vss_rounds(const Committee& committee) const {
  return idealised_.contains(Ideal::vss) ? call_rounds : Toolbox::vss_rounds(committee);
}

Round Hybrid::cmpc_begin_rounds(const Computation& computation) const {
  return idealised_.contains(Ideal::cmpc) ? 0 : Toolbox::cmpc_begin_rounds(computation);
}

Round Hybrid::cmpc_end_rounds() const {
  return idealised_.contains(Ideal::cmpc) ? call_rounds : Toolbox::cmpc_end_rounds();
}

}  // namespace qmpc
