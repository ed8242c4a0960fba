#pragma once

#include "impl/simulator/gather.hpp"
#include "properties/engine/statement.hpp"
#include "runs/formats/scenario_file.hpp"

namespace qmpc {

// How results travel between ranks.
void save(auto& archive, const Scenario& scenario) { archive(scenario_to_text(scenario)); }
void load(auto& archive, Scenario& scenario) {
  std::string text;
  archive(text);
  scenario = saved_run_from(text).scenario;
}
void serialize(auto& archive, Control& c) { archive(c.name, c.caught, c.how, c.counterexample); }
void serialize(auto& archive, Finding& f) {
  archive(f.evidence, f.passed, f.summary, f.trials, f.idealised, f.controls, f.counterexample);
}
void serialize(auto& archive, Demonstration& d) {
  archive(d.confirmed, d.as_printed, d.repair_holds, d.repaired);
}

}  // namespace qmpc
