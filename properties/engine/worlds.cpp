#include "properties/engine/worlds.hpp"

#include <algorithm>

#include "properties/views/compare.hpp"
#include "properties/views/recorder.hpp"
#include "runs/trials/table.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

class SpoiltTape final : public Tape {
 public:
  SpoiltTape(Tape& sound, const Flaw& flaw) : sound_(&sound), flaw_(&flaw) {}
  void draw(Use use, std::span<Element> out) override {
    sound_->draw(use, out);
    if (flaw_->spoil_draw) flaw_->spoil_draw(use, out);
  }

 private:
  Tape* sound_;
  const Flaw* flaw_;
};

}  // namespace

void with_flaw(const Flaw& flaw, Tape& tape, const std::function<void(const World::Probes&)>& use) {
  SpoiltTape spoilt(tape, flaw);
  const std::unique_ptr<Toolbox> tools = flaw.make_tools ? flaw.make_tools() : nullptr;
  use({&spoilt, tools.get()});
}

Worlds::Worlds(Scenario scenario, std::vector<std::string> subjects)
    : scenario_(std::make_unique<Scenario>(std::move(scenario))) {
  if (subjects.empty()) subjects.push_back(scenario_->subject);
  for (const std::string& subject : subjects) {
    for_each_subject(scenario_->conditions.network, [&]<class Row>(Row row) {
      if (subject == row.name) add<Row>();
    });
  }
  if (strands_.size() != subjects.size())
    throw InputError(
        fmt::format("not each of these has a simulator: {}", fmt::join(subjects, ", ")));
  if (scenario_->conditions.has_stand_ins() ||
      (scenario_->subject == "mpc" && scenario_->builds_quorums()))
    throw InputError("views are compared with ideal quorums and real subprotocols");
}

View Worlds::observe(World::Probes probes,
                     const std::vector<std::unique_ptr<Strand::Ideal>>& ideals) const {
  const Conditions& conditions = scenario_->conditions;
  Recorder recorder(conditions);
  if (probes.tap) {
    probes.tap = [first = recorder.tap(), second = probes.tap](Round round, const Envelope& e) {
      first(round, e);
      second(round, e);
    };
  } else {
    probes.tap = recorder.tap();
  }
  World world(conditions, probes);
  std::vector<Outputs> outputs(strands_.size());
  // Corrupt parties run the real code in both worlds: they are part of the adversary.
  const auto emulated = [&](PartyId party) { return !ideals.empty() && conditions.honest(party); };
  const auto program = [&](Party& party) -> Task<> {
    for (std::size_t k = 0; k < strands_.size(); ++k) {
      Task<> strand = emulated(party.id()) ? ideals[k]->emulate(party)
                                           : (world.is_twin(party) ? twins_ : strands_)[k]->play(
                                                 party, world.tools(), outputs[k]);
      co_await strand;
    }
  };
  const auto async_program = [&](AsyncParty& party) {
    for (std::size_t k = 0; k < strands_.size(); ++k) {
      if (emulated(party.id())) {
        ideals[k]->emulate(party);
      } else {
        (world.is_twin(party) ? twins_ : strands_)[k]->start(party, world.async_tools(),
                                                             outputs[k]);
      }
    }
  };
  if (conditions.network == Network::sync) {
    deviations_.add(world.run(program).deviations);
  } else {
    deviations_.add(world.run_async(async_program, scenario_->quorum_size).deviations);
  }
  View view = recorder.view();
  for (std::size_t k = 0; k < strands_.size(); ++k) {
    if (!ideals.empty()) outputs[k] = ideals[k]->outputs();
    for (const auto& [party, output] : outputs[k]) view.add_output(k, party, output);
  }
  return view;
}

Sampler Worlds::real(Flaw flaw) const {
  return [this, flaw = std::move(flaw)](Tape& tape) {
    View view;
    with_flaw(flaw, tape, [&](const World::Probes& probes) { view = observe(probes, {}); });
    return view;
  };
}

Sampler Worlds::ideal(const World::Probes& watchers) const {
  return [this, watchers, field = Field(scenario_->conditions.prime)](Tape& tape) {
    Emulation emulation(field, scenario_->conditions.corrupt,
                        evaluator_of(scenario_->conditions.cmpc));
    const spec::Coins coins = [&tape] { return tape.element(Use::mask); };
    std::vector<std::unique_ptr<Strand::Ideal>> ideals;
    ideals.reserve(strands_.size());
    for (const auto& strand : strands_) ideals.push_back(strand->ideal(emulation, coins));
    World::Probes probes = watchers;
    probes.honest_tape = &tape;
    return observe(probes, ideals);
  };
}

}  // namespace qmpc
