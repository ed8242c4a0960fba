#include <qmpc/views.hpp>

#include "library/api/bridge.hpp"
#include "properties/views/compare.hpp"
#include "properties/views/recorder.hpp"

namespace qmpc::api {

namespace {

struct UserMessage {
  static constexpr const char* name = "user.values";
  BOOST_HANA_DEFINE_STRUCT(UserMessage, (qmpc::Values, values));
};

class Seated final : public Party {
 public:
  // A simulated party has no input.
  Seated(Seat& seat, const Field& field, const Values* input, ByParty& outputs)
      : seat_(&seat), field_(&field), input_(input), outputs_(&outputs) {}

  [[nodiscard]] PartyId id() const override { return {seat_->id().value() + 1}; }
  [[nodiscard]] std::vector<PartyId> everybody() const override {
    std::vector<PartyId> all;
    for (const qmpc::PartyId party : seat_->roster()) all.push_back({party.value()});
    return all;
  }
  [[nodiscard]] std::size_t round() const override { return seat_->now(); }
  [[nodiscard]] const Field& field() const override { return *field_; }
  [[nodiscard]] const Values& input() const override {
    if (input_ == nullptr) throw Error("a simulator cannot read an honest party's input");
    return *input_;
  }
  Element random() override { return {seat_->tape().element(Use::mask).residue}; }
  void send(PartyId to, const Values& values) override {
    seat_->send(seat_of(to), encode(UserMessage{checked(values)}));
  }
  [[nodiscard]] std::optional<Values> heard(PartyId from, std::size_t count) const override {
    const auto message = decode<UserMessage>(seat_->field(), seat_->heard(seat_of(from)));
    if (!message || message->values.size() != count) return std::nullopt;
    return outward(message->values);
  }
  void output(const Values& values) override {
    if (input_ != nullptr) (*outputs_)[id()] = outward(checked(values));
  }

 private:
  [[nodiscard]] qmpc::SeatId seat_of(PartyId party) const {
    if (party.number < 1 || party.number > seat_->roster().size())
      throw Error("there is no party " + std::to_string(party.number));
    return qmpc::SeatId(party.number - 1);
  }
  [[nodiscard]] qmpc::Values checked(const Values& values) const {
    qmpc::Values inner = inward(values);
    if (!seat_->field().contains_all(inner)) throw Error("a value is outside the field");
    return inner;
  }

  Seat* seat_;
  const Field* field_;
  const Values* input_;
  ByParty* outputs_;
};

// One run of either world. It is the ideal one if it has a simulator.
class Run final : private Ideal {
 public:
  Run(const Experiment& experiment, const Field& field, Tape& tape,
      std::unique_ptr<Simulator> simulator)
      : experiment_(&experiment), field_(&field), tape_(&tape), simulator_(std::move(simulator)) {
    conditions_ = {field.prime(), experiment.inputs.size(), {}, {}, {}, experiment.seed};
    for (const PartyId party : experiment.corrupt) {
      conditions_.corrupt.emplace(party.number);
      corrupt_inputs_[party] = experiment.inputs[party.number - 1];
    }
  }

  View view() {
    const auto adversary =
        experiment_->adversary ? experiment_->adversary() : std::make_unique<Adversary>();
    Bridge bridge(*adversary, conditions_.corrupt);
    Recorder recorder(conditions_);
    World world(conditions_, {.honest_tape = tape_, .tap = recorder.tap(), .custom = &bridge});
    world.run([this](qmpc::Party& party) { return sit(party); });
    View seen = recorder.view();
    for (const auto& [party, output] : outputs_) {
      if (!corrupt_inputs_.contains(party))
        seen.add_output(0, qmpc::PartyId(party.number), inward(output));
    }
    return seen;
  }

 private:
  Task<> sit(qmpc::Party& party) {
    party.join({}, qmpc::everybody(conditions_.n), qmpc::SeatId(party.id().value() - 1),
               [this](Seat& seat) { return play(seat); });
    co_return;
  }

  // Corrupt parties run the real code in both worlds: they are part of the adversary.
  Task<> play(Seat& seat) {
    const std::size_t index = seat.id().value();
    const bool simulated = simulator_ && conditions_.honest(seat.roster()[index]);
    const std::unique_ptr<Protocol> protocol = simulated ? nullptr : experiment_->protocol();
    Seated me(seat, *field_, simulated ? nullptr : &experiment_->inputs[index], outputs_);
    for (std::size_t round = 0; round < experiment_->rounds; ++round) {
      co_await seat.until(round);
      if (simulated) {
        simulator_->play_round(me, *this);
      } else {
        protocol->play_round(me);
      }
    }
  }

  [[nodiscard]] const ByParty& corrupt_inputs() const override { return corrupt_inputs_; }

  ByParty call(const ByParty& chosen) override {
    if (reply_) return *reply_;
    ByParty inputs;
    for (std::size_t i = 0; i < conditions_.n; ++i) inputs[{i + 1}] = experiment_->inputs[i];
    for (const auto& [party, input] : chosen) {
      if (!corrupt_inputs_.contains(party))
        throw Error("a simulator chooses only corrupt parties' inputs");
      inputs[party] = input;
    }
    reply_.emplace();
    const auto coin = [this] { return Element{tape_->element(Use::mask).residue}; };
    for (auto& [party, output] : experiment_->functionality(*field_, inputs, coin))
      (corrupt_inputs_.contains(party) ? *reply_ : outputs_)[party] = std::move(output);
    return *reply_;
  }

  const Experiment* experiment_;
  const Field* field_;
  Tape* tape_;
  std::unique_ptr<Simulator> simulator_;
  Conditions conditions_;
  ByParty corrupt_inputs_;
  ByParty outputs_;
  std::optional<ByParty> reply_;
};

void check_experiment(const Experiment& e, const qmpc::Field& field) {
  const std::size_t n = e.inputs.size();
  if (!e.protocol || !e.functionality || !e.simulator)
    throw Error("an experiment needs a protocol, a functionality and a simulator");
  if (e.corrupt.size() >= n || e.rounds == 0)
    throw Error("an experiment needs an honest party and a round");
  for (const PartyId party : e.corrupt) {
    if (party.number < 1 || party.number > n)
      throw Error("there is no party " + std::to_string(party.number));
  }
  for (const Values& input : e.inputs) {
    if (!field.contains_all(inward(input))) throw Error("an input is outside the field");
  }
}

}  // namespace

Comparison compare_views(const Experiment& experiment, Method method) {
  const Field field(experiment.prime);
  const qmpc::Field inner(experiment.prime);
  check_experiment(experiment, inner);
  const Sampler real = [&](Tape& tape) { return Run(experiment, field, tape, nullptr).view(); };
  const Sampler ideal = [&](Tape& tape) {
    return Run(experiment, field, tape, experiment.simulator()).view();
  };
  const qmpc::Comparison found = with_public_errors([&] {
    if (method == Method::exact) return compare_exactly(inner, real, ideal, experiment.seed);
    if (method == Method::exhaustive) return compare_exhaustively(inner, real, ideal);
    return compare_by_sampling(inner, real, ideal, experiment.seed);
  });
  return {static_cast<Comparison::Verdict>(found.outcome), found.runs, found.detail};
}

}  // namespace qmpc::api
