#include "library/harness/counterexample.hpp"

#include "runs/formats/saved_json.hpp"

namespace qmpc::test {
namespace {

constexpr std::uint64_t counterexample_version = 1;

void validate(const Trial& trial) {
  const Conditions& c = trial.conditions;
  const Field field(c.prime);
  for (const PartyId party : c.corrupt) party_among(party.value(), c.n);
  if (c.corrupt.size() >= c.n) throw InputError("it has no honest party");
  for (const std::vector<Values>* inputs : {&trial.inputs, &trial.twin_inputs}) {
    if (inputs->size() != c.n)
      throw InputError(fmt::format("it has {} inputs for {} parties", inputs->size(), c.n));
    for (const Values& input : *inputs) {
      if (!field.contains_all(input)) throw InputError("an input is outside the field");
    }
  }
}

}  // namespace

std::string Counterexample::text() const {
  using namespace saved_json;
  Json json{{"format", counterexample_format_name},
            {"version", counterexample_version},
            {"release", QMPC_VERSION},
            {"property", property},
            {"control", control},
            {"messages", messages ? Json(*messages) : Json()},
            {"inputs", inputs_to_json(trial.inputs)},
            {"twin_inputs", inputs_to_json(trial.twin_inputs)}};
  add_conditions(json, trial.conditions);
  return saved_json::text_of(json);
}

Counterexample Counterexample::from(std::string_view text) {
  using namespace saved_json;
  return read_json(text, [](const Json& json) {
    require_format(json, counterexample_format_name, "counterexample", counterexample_version);
    Counterexample saved{json.at("property").get<std::string>(),
                         json.at("control").get<std::string>(),
                         {conditions_from_json(json), inputs_from_json(json.at("inputs")),
                          inputs_from_json(json.at("twin_inputs"))}};
    if (!json.at("messages").is_null()) saved.messages = json.at("messages").get<std::string>();
    validate(saved.trial);
    return saved;
  });
}

}  // namespace qmpc::test
