// Write your own protocol, functionality and simulator, and have their views compared.
// The protocol is a sum by additive sharing, against corrupt parties that only watch.
#include <iostream>

#include <qmpc/views.hpp>

namespace api = qmpc::api;

namespace {

// Sends everybody a random part of `secret`.
void split(api::Party& me, api::Element secret, bool with_masks = true) {
  for (const api::PartyId other : me.everybody()) {
    if (other == me.id()) continue;
    const api::Element part = with_masks ? me.random() : api::Element{};
    me.send(other, {part});
    secret = me.field().sub(secret, part);
  }
  me.send(me.id(), {secret});
}

api::Element sum_heard(const api::Party& me) {
  api::Element sum;
  for (const api::PartyId other : me.everybody())
    sum = me.field().add(sum, me.heard(other, 1).value_or(api::Values(1)).front());
  return sum;
}

void publish_subtotal(api::Party& me) {
  for (const api::PartyId other : me.everybody()) me.send(other, {sum_heard(me)});
}

class Sum final : public api::Protocol {
 public:
  explicit Sum(bool with_masks) : with_masks_(with_masks) {}
  void play_round(api::Party& me) override {
    if (me.round() == 0) split(me, me.input().front(), with_masks_);
    if (me.round() == 1) publish_subtotal(me);
    if (me.round() == 2) me.output({sum_heard(me)});
  }

 private:
  bool with_masks_;
};

api::ByParty ideal_sum(const api::Field& field, const api::ByParty& inputs,
                       const std::function<api::Element()>& /*coin*/) {
  api::Element sum;
  for (const auto& [party, input] : inputs) sum = field.add(sum, input.front());
  api::ByParty outputs;
  for (const auto& [party, input] : inputs) outputs[party] = {sum};
  return outputs;
}

// It learns only the total. The first honest party takes all that the corrupt inputs leave of it.
class SumSimulator final : public api::Simulator {
 public:
  void play_round(api::Party& honest, api::Ideal& ideal) override {
    if (honest.round() == 1) publish_subtotal(honest);
    if (honest.round() != 0) return;
    api::Element rest = ideal.call({}).begin()->second.front();
    for (const auto& [party, input] : ideal.corrupt_inputs())
      rest = honest.field().sub(rest, input.front());
    split(honest, first_ ? rest : api::Element{});
    first_ = false;
  }

 private:
  bool first_ = true;
};

api::Comparison::Verdict compare(const char* label, bool with_masks, api::Method method,
                                 std::uint64_t prime) {
  const api::Experiment experiment{.inputs = {{{1}}, {{2}}, {{4}}},
                                   .corrupt = {{3}},
                                   .rounds = 3,
                                   .protocol = [=] { return std::make_unique<Sum>(with_masks); },
                                   .functionality = ideal_sum,
                                   .simulator = [] { return std::make_unique<SumSimulator>(); },
                                   .prime = prime};
  const api::Comparison comparison = api::compare_views(experiment, method);
  std::cout << label << ": " << comparison.detail << '\n';
  return comparison.verdict;
}

}  // namespace

int main() {
  using enum api::Comparison::Verdict;
  const bool exact = compare("exactly", true, api::Method::exact, api::default_prime) == same;
  const bool every_tape = compare("every tape", true, api::Method::exhaustive, 5) == same;
  // The control: without masks the sum is still right, but the inputs leak.
  const bool control =
      compare("without masks", false, api::Method::exact, api::default_prime) == different;
  return exact && every_tape && control ? 0 : 1;
}
