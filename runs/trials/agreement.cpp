#include "runs/trials/agreement.hpp"

#include "impl/blocks/async/coin.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/feldman_micali.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "spec/functionalities/ba.hpp"

namespace qmpc {
namespace {

Payload to_payload(Element value) {
  return value == Element{} ? Payload()
                            : encode(Relay{{}, {static_cast<std::uint32_t>(value.residue)}});
}

// Undoes to_payload. Any other payload becomes a hash, so that two of them still differ.
Values to_values(const Field& field, const std::vector<Payload>& payloads) {
  Values values;
  for (const Payload& payload : payloads) {
    const auto relay = decode<Relay>(field, payload);
    const Element value{relay && relay->numbers.size() == 1 ? relay->numbers[0] : 0};
    values.push_back(to_payload(value) == payload ? value : fingerprint_of(payload));
  }
  return values;
}

}  // namespace

BaTrial::BaTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy),
      batch_(scenario.subject == "feldman-micali" ? 1 : 8),
      inputs_(quorum().size) {
  const std::size_t values = batch_ == 1 || scenario.conditions.network == Network::async ? 2 : 3;
  for (std::size_t k = 0; k < batch_; ++k) {
    const Element common{next_below(values)};
    const std::size_t dissent = next_below(4);
    for (Values& own : inputs_)
      own.push_back(next_below(3) < dissent ? Element{next_below(values)} : common);
    // The corrupt seats' proposals follow the scenario's input, so that twins differ.
    for (const SeatId seat : members().corrupt)
      inputs_[seat.value()][k].residue =
          (inputs_[seat.value()][k].residue + next_input().residue) % values;
  }
}

Task<> BaTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  std::vector<AsyncAgreement*> agreements;
  for (const Element bit : inputs_[me.id().value()]) {
    agreements.emplace_back(&tools.aba(me.child(agreements.size()), quorum()))
        ->propose(bit == Element{1});
  }
  Values decisions;
  for (AsyncAgreement* agreement : agreements) {
    const bool bit = co_await agreement->decision.wait();
    decisions.push_back({bit ? 1U : 0U});
  }
  output = decisions;
}

Task<Values> BaTrial::play_seat(Seat& me, Toolbox& tools) const {
  if (batch_ == 1) {
    const bool bit =
        co_await feldman_micali(me, quorum(), inputs_[me.id().value()][0].residue == 1);
    co_return Values(1, Element{bit ? 1U : 0U});
  }
  std::vector<Payload> inputs;
  for (const Element value : inputs_[me.id().value()]) inputs.push_back(to_payload(value));
  note(me, "ba", inputs);
  const auto agreed = co_await tools.ba(me, quorum(), inputs);
  note(me, agreed);
  co_return to_values(me.field(), agreed);
}

Outputs BaTrial::allowed(const Outputs& real) const {
  Values agreed = of_any_member(real);
  for (std::size_t k = 0; k < batch_; ++k) {
    Values honest_inputs;
    for (const SeatId seat : members().honest()) honest_inputs.push_back(inputs_[seat.value()][k]);
    agreed[k] = spec::byzantine_agreement(honest_inputs, agreed[k]);
  }
  return to_members([&](SeatId) { return agreed; });
}

BroadcastTrial::BroadcastTrial(const Scenario& scenario, std::size_t copy)
    : SeatTrial(scenario, copy), senders_(seats_of(quorum().members())) {
  senders_.push_back(add_guest(PartyId(1)));
}

Task<Values> BroadcastTrial::play_seat(Seat& me, Toolbox& tools) const {
  const Topic topic{tag_of<Relay>, 4, 8};
  const Payload mine = to_payload(value_of(me.id()));
  note(me, "broadcast", senders_, topic.tag, topic.elements, topic.numbers, mine);
  const auto heard = co_await broadcast(me, tools, quorum(), senders_, mine, topic);
  note(me, heard);
  co_return to_values(me.field(), heard);
}

// A corrupt sender's follows the scenario's input, so that twins differ.
Element BroadcastTrial::value_of(SeatId sender) const {
  return honest(sender) ? point_of(sender)
                        : Element{1 + scenario().inputs.front().front().residue % 1000};
}

Outputs BroadcastTrial::allowed(const Outputs& real) const {
  Values heard = of_any_member(real);
  for (std::size_t k = 0; k < senders_.size(); ++k) {
    heard[k] = spec::broadcast(honest(senders_[k]), point_of(senders_[k]), heard[k]);
  }
  return to_members([&](SeatId) { return heard; });
}

Task<> BroadcastTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  output.resize(senders_.size());
  for (std::size_t k = 0; k < senders_.size(); ++k) {
    AsyncBroadcast& one =
        tools.broadcast(me.child(k), quorum(), senders_[k], {tag_of<Relay>, 4, 8});
    one.delivered.then([me, &one, &heard = output[k]] {
      heard = to_values(me.field(), {one.delivered.get()}).front();
    });
    if (senders_[k] == me.id()) one.announce(to_payload(value_of(me.id())));
  }
  co_return;
}

Task<Values> CoinTrial::play_seat(Seat& me, Toolbox& /*tools*/) const {
  me.stop_blaming();
  const bool bit = co_await oblivious_coin(me, quorum());
  co_return Values(1, Element{bit ? 1U : 0U});
}

Task<> CoinTrial::play_async(Channel me, AsyncToolbox& tools, Values& output) const {
  const bool bit = co_await me.make<Coin>(me, tools, quorum()).value.wait();
  output.push_back({bit ? 1U : 0U});
}

}  // namespace qmpc
