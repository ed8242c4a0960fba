#include "runs/formats/saved_json.hpp"

#include <limits>

namespace qmpc::saved_json {

std::size_t small(const Json& json) {
  if (!json.is_number_unsigned() || json > std::numeric_limits<std::uint32_t>::max()) {
    throw InputError(fmt::format("expected a whole number below 2^32, not {}",
                                 json.is_number() ? json.dump() : json.type_name()));
  }
  return json.get<std::size_t>();
}

void require_format(const Json& json, std::string_view format, std::string_view what,
                    std::uint64_t latest_version) {
  if (!json.is_object() || json.value("format", "") != format)
    throw InputError(fmt::format("this is not a qmpc {}", what));
  if (const std::size_t version = small(json.at("version"));
      version < 1 || version > latest_version) {
    throw InputError(fmt::format("the {} has format version {}, and this qmpc reads 1 to {}", what,
                                 version, latest_version));
  }
}

void add_conditions(Json& json, const Conditions& c) {
  json["field"] = std::to_string(c.prime);
  json["parties"] = c.n;
  json["network"] = name_of(c.network, network_names);
  json["seed"] = std::to_string(c.seed);
  json["monitored"] = c.monitored;
  for (const char* key : {"corrupt", "idealised", "attack"}) json[key] = Json::array();
  for (const PartyId id : c.corrupt) json["corrupt"].push_back(id.value());
  for (const Ideal part : c.idealised) json["idealised"].push_back(name_of(part, ideal_names));
  for (const Ploy& ploy : c.attack) {
    json["attack"].push_back({{"tactic", name_of(ploy.tactic, tactic_names)},
                              {"percent", ploy.percent},
                              {"from_round", ploy.from_round}});
    if (!ploy.choices.empty()) json["attack"].back()["choices"] = ploy.choices;
  }
}

Conditions conditions_from_json(const Json& json) {
  Conditions c;
  c.prime = wide<std::uint64_t>(json.at("field"));
  c.n = small(json.at("parties"));
  c.network = named<Network>(json.at("network").get<std::string>(), network_names, "network");
  c.seed = wide<std::uint64_t>(json.at("seed"));
  // Files without the key were run with scaled sizes.
  c.sizes = named<Sizes>(json.value("sizes", "scaled"), sizes_names, "sizes");
  c.monitored = json.value("monitored", false);
  c.failure = json.value("failure", default_failure);
  for (const Json& id : list(json.at("corrupt"))) c.corrupt.emplace(small(id));
  for (const Json& part : list(json.at("idealised"))) {
    c.idealised.insert(named<Ideal>(part.get<std::string>(), ideal_names, "idealised part"));
  }
  for (const Json& ploy : list(json.at("attack"))) {
    c.attack.push_back({named<Tactic>(ploy.at("tactic").get<std::string>(), tactic_names, "tactic"),
                        static_cast<std::uint32_t>(small(ploy.at("percent"))),
                        small(ploy.at("from_round"))});
    const Json choices = ploy.value("choices", Json::array());
    for (const Json& choice : list(choices)) {
      if (small(choice) > 255) throw InputError("a choice in a rule is at most 255");
      c.attack.back().choices.push_back(choice.get<std::uint8_t>());
    }
  }
  return c;
}

Json inputs_to_json(const std::vector<Values>& inputs) {
  Json json = Json::array();
  for (const Values& value : inputs) {
    Json& wires = json.emplace_back(Json::array());
    for (const Element wire : value) wires.push_back(std::to_string(wire.residue));
  }
  return json;
}

std::vector<Values> inputs_from_json(const Json& json) {
  std::vector<Values> inputs;
  for (const Json& value : list(json)) {
    Values& wires = inputs.emplace_back();
    for (const Json& wire : list(value)) wires.push_back({wide<std::uint64_t>(wire)});
  }
  return inputs;
}

Json views_to_json(const ViewTest& test) {
  return {{"method", name_of(test.method, ViewTest::method_names)},
          {"seed", std::to_string(test.seed)},
          {"runs", test.runs},
          {"subjects", test.subjects}};
}

ViewTest views_from_json(const Json& json) {
  const std::size_t runs = small(json.at("runs"));
  if (runs == 0) throw InputError("a comparison of views needs at least one run");
  return {named<ViewTest::Method>(json.at("method").get<std::string>(), ViewTest::method_names,
                                  "method"),
          wide<std::uint64_t>(json.at("seed")), runs,
          json.at("subjects").get<std::vector<std::string>>()};
}

std::string text_of(const Json& json) {
  std::string text;
  for (const auto& [key, value] : json.items()) {
    text += fmt::format("{}\n  \"{}\": {}", text.empty() ? "{" : ",", key,
                        value.dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  return text + "\n}\n";
}

}  // namespace qmpc::saved_json
