#include "library/harness/execution.hpp"

#include <filesystem>

#include "adversaries/simulators/emulation.hpp"
#include "library/harness/checked_blocks.hpp"
#include "library/harness/supervisor.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

class Simulation final : public IdealWorld {
 public:
  Simulation(const Views& views, const Run& run, const PartySet& corrupt, Tape& coins,
             Supervisor& supervisor)
      : views_(&views),
        run_(&run),
        coins_(&coins),
        supervisor_(&supervisor),
        emulation_(run.field, corrupt) {
    for (const SeatId seat : run.corrupt) corrupt_inputs_[seat] = run.inputs.at(seat);
  }

  [[nodiscard]] const BySeat& corrupt_inputs() const override { return corrupt_inputs_; }

  const BySeat& call(const BySeat& chosen) override {
    if (reply_) return *reply_;
    BySeat inputs = run_->inputs;
    for (const auto& [seat, input] : chosen) {
      if (run_->honest(seat)) throw InputError("a simulator chooses only corrupt seats' inputs");
      inputs[seat] = input;
    }
    outputs_ = views_->functionality(run_->field, inputs, *coins_);
    reply_.emplace();
    for (const SeatId seat : run_->corrupt) (*reply_)[seat] = outputs_[seat];
    return *reply_;
  }

  Task<Values> peek(Seat& me, std::vector<Share> shares) override {
    supervisor_->wake_next_round(me.roster()[me.id().value()]);
    co_return co_await emulation_.peek(me, run_->committee, shares);
  }

  Task<std::vector<Share>> steer(Seat& me, std::vector<Share> shares, Values wanted) override {
    if (wanted.size() != shares.size()) throw InputError("steer needs one value for each share");
    supervisor_->wake_next_round(me.roster()[me.id().value()]);
    return emulation_.steer(me, run_->committee, std::move(shares), std::move(wanted));
  }

  // Empty if the simulator never called the functionality.
  [[nodiscard]] Values output_of(SeatId seat) { return outputs_[seat]; }

 private:
  const Views* views_;
  const Run* run_;
  Tape* coins_;
  Supervisor* supervisor_;
  Emulation emulation_;
  BySeat corrupt_inputs_;
  BySeat outputs_;
  std::optional<BySeat> reply_;
};

class Executor {
 public:
  Executor(const Subject& subject, const Trial& trial, const World::Probes& probes, bool ideal)
      : property_(&subject.property),
        trial_(&trial),
        result_{run_of(subject, trial)},
        roster_(std::make_shared<const Roster>(everybody(trial.conditions.n))),
        waits_(trial.conditions.n),
        supervisor_(trial.conditions, subject.property.max_steps),
        world_(trial.conditions, supervised(probes)),
        tools_(world_.tools()),
        async_tools_(world_.async_tools(), trial.conditions.idealised) {
    if (ideal)
      simulation_.emplace(*property_->views, result_.run, trial.conditions.corrupt,
                          *probes.honest_tape, supervisor_);
  }

  Execution run() {
    const auto in_rounds = [this](Party& party) { return join(party); };
    const auto on_events = [this](AsyncParty& party) { settle(party); };
    if (property_->protocol.in_rounds) {
      result_.report = world_.run(in_rounds);
    } else if (trial_->conditions.network == Network::async) {
      result_.report = world_.run_async(on_events, roster_->size());
    } else {
      result_.report = world_.run_dual(on_events, [](Party&) -> Task<> { co_return; }, {});
    }
    result_.run.cost = result_.report.cost;
    if (const auto& mistake = supervisor_.mistake()) {
      const std::string place = place_of(mistake->seat);
      result_.mistake = fmt::format("{} {}{}", party_in(mistake->seat), mistake->what,
                                    place.empty() ? "" : "\nits last wait was" + place);
    }
    result_.wrong_blame = supervisor_.wrong_blame();
    result_.steps = supervisor_.steps();
    result_.cut = supervisor_.cut();
    result_.stall = stall();
    return std::move(result_);
  }

 private:
  World::Probes supervised(World::Probes probes) {
    supervisor_.attach(probes);
    return probes;
  }

  [[nodiscard]] const Values& input_of(const auto& party) const {
    return (world_.is_twin(party) ? trial_->twin_inputs : trial_->inputs)[party.id().value() - 1];
  }
  // Corrupt parties run the real code in both worlds: they are part of the adversary.
  [[nodiscard]] bool simulates(SeatId seat) const {
    return simulation_ && result_.run.honest(seat);
  }

  Task<> join(Party& party) {
    party.join({}, roster_.get(), seat_of(party.id()), [this, &party](Seat& me) {
      const Committee& all = result_.run.committee;
      me.label(all);
      return simulates(me.id())
                 ? see_through(me.id(),
                               property_->views->simulator.in_rounds(me, tools_, all, *simulation_))
                 : see_through(me.id(),
                               property_->protocol.in_rounds(me, tools_, all, input_of(party)));
    });
    co_return;
  }

  // The seat stays after its output, since others may still need its handlers.
  void settle(AsyncParty& party) {
    const Committee& all = result_.run.committee;
    const Channel& me =
        party.make<Channel>(party.settle({}, roster_, seat_of(party.id())).among(all));
    me.spawn(simulates(me.id())
                 ? see_through(me.id(), property_->views->simulator.on_events(me, async_tools_, all,
                                                                              *simulation_))
                 : see_through(me.id(), property_->protocol.on_events(me, async_tools_, all,
                                                                      input_of(party))));
  }

  Task<> see_through(SeatId seat, Task<Values> protocol) {
    if (result_.run.honest(seat)) protocol.report_to(waits_[seat.value()]);
    Values output = co_await protocol;
    if (result_.run.honest(seat)) finish(seat, std::move(output));
  }

  Task<> see_through(SeatId seat, Task<> simulator) {
    simulator.report_to(waits_[seat.value()]);
    co_await simulator;
    finish(seat, simulation_->output_of(seat));
  }

  void finish(SeatId seat, Values output) {
    Run& run = result_.run;
    run.outputs[seat] = std::move(output);
    if (run.outputs.size() + run.corrupt.size() == roster_->size()) supervisor_.wind_down();
  }

  // Such as " at mine.cpp:12"; empty if the seat has never waited.
  [[nodiscard]] std::string place_of(SeatId seat) const {
    const std::source_location& at = waits_[seat.value()];
    if (at.line() == 0) return {};
    return fmt::format(" at {}:{}", std::filesystem::path(at.file_name()).filename().string(),
                       at.line());
  }

  [[nodiscard]] std::string stall() const {
    const Run& run = result_.run;
    std::vector<SeatId> waiting = seats_of(run.committee.members());
    std::erase_if(waiting, [&](SeatId s) { return !run.honest(s) || run.outputs.contains(s); });
    if (waiting.empty()) return {};
    const std::string place = place_of(waiting.front());
    const std::string who = party_in(waiting.front());
    std::string text =
        result_.cut
            ? fmt::format("the run does not end: after {} steps (max_steps) {} still waits{}",
                          property_->max_steps, who, place)
            : fmt::format("a wait never ends: the network is quiet, and {} waits{}", who, place);
    if (waiting.size() > 1)
      text += fmt::format("; {} honest parties have no output", waiting.size());
    if (supervisor_.coins() > 1) text += fmt::format(", after {} coins", supervisor_.coins());
    return supervisor_.unheard().empty() ? text : text + "\n" + supervisor_.unheard();
  }

  const Property* property_;
  const Trial* trial_;
  Execution result_;
  std::shared_ptr<const Roster> roster_;
  std::vector<std::source_location> waits_;
  Supervisor supervisor_;
  World world_;
  CheckedBlocks tools_;
  CheckedAsyncBlocks async_tools_;
  std::optional<Simulation> simulation_;
};

}  // namespace

Execution execute(const Subject& subject, const Trial& trial, const World::Probes& probes) {
  return Executor(subject, trial, probes, false).run();
}

Execution simulate(const Subject& subject, const Trial& trial, const World::Probes& probes) {
  return Executor(subject, trial, probes, true).run();
}

}  // namespace qmpc::test
