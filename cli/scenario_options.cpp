#include "cli/scenario_options.hpp"

#include <filesystem>
#include <sstream>

#include "adversaries/corruption.hpp"
#include "impl/circuits/bristol.hpp"
#include "impl/circuits/builtins.hpp"
#include "impl/quorums/sizing.hpp"
#include "properties/runs/files.hpp"
#include "properties/runs/names.hpp"
#include "properties/runs/quorum_building.hpp"

namespace qmpc::cli {
namespace {

constexpr std::size_t default_parties = 16;

struct GivenValue {
  std::string where;
  std::string text;
};

std::vector<GivenValue> given_values(const Options& options) {
  std::vector<GivenValue> values;
  values.reserve(options.inputs.size());
  for (const std::string& text : options.inputs)
    values.push_back({fmt::format("input {}", values.size() + 1), text});
  if (!options.inputs_file) return values;
  std::istringstream lines(read_file(*options.inputs_file));
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    line.erase(0, line.find_first_not_of(" \t\r"));
    line.erase(line.find_last_not_of(" \t\r") + 1);
    if (!line.empty())
      values.push_back({fmt::format("{}: line {}", *options.inputs_file, number), line});
  }
  if (values.empty()) throw InputError(*options.inputs_file + " holds no values");
  return values;
}

Circuit circuit_file(const std::string& path) {
  if (std::error_code error; !std::filesystem::exists(path, error)) {
    throw InputError(fmt::format("'{}' is neither a file nor a built-in circuit ({})", path,
                                 fmt::join(builtin_names, ", ")));
  }
  const std::string text = read_file(path);
  try {
    return read_bristol(text);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

void choose_quorums(const Options& options, Scenario& s) {
  s.quorum_size =
      s.seating == Seating::flat ? s.conditions.n : quorum_size_from(options, s.conditions);
  if (options.corrupt_seats && !s.conditions.idealised.contains(Ideal::quorums))
    throw InputError("--corrupt-seats needs --ideal quorums");
  const std::size_t f = s.quorum_size == 0 ? 0 : s.committee().f;
  s.corrupt_seats = options.corrupt_seats.value_or(f);
  if (s.corrupt_seats > f && !options.beyond_threshold) {
    throw InputError(
        fmt::format("a good quorum of {} has at most {} corrupt seats; --beyond-threshold "
                    "runs it anyway",
                    s.quorum_size, f));
  }
}

std::vector<Values> parse_inputs(const std::vector<GivenValue>& given, const Scenario& s) {
  const Field field(s.conditions.prime);
  if (given.empty()) return random_inputs(s.circuit, field, s.conditions.seed);
  const std::vector<std::size_t>& widths = s.circuit.input_widths;
  std::vector<Values> inputs(given.size());
  for (std::size_t i = 0; i < std::min(given.size(), widths.size()); ++i) {
    try {
      inputs[i] = to_wires(given[i].text, widths[i], s.circuit.domain, field, s.bit_order);
    } catch (const InputError& error) {
      throw InputError(given[i].where + ": " + error.what());
    }
  }
  return inputs;
}

}  // namespace

Conditions conditions_from(const Options& options, std::size_t n, Theorem theorem) {
  const auto network = named<Network>(options.network.value_or("sync"), network_names, "network");
  Conditions c{options.field.value_or(default_prime), n, {}, {}, {}, options.seed, network};
  for (const std::size_t id : options.corrupt_ids) {
    if (id < 1 || id > n)
      throw InputError(fmt::format("there is no party {}: they are numbered 1 to {}", id, n));
    if (!c.corrupt.emplace(id).second)
      throw InputError(fmt::format("--corrupt-ids lists {} twice", id));
  }
  const std::size_t t = options.corrupt.value_or(c.corrupt.size());
  validate_parties(n, t);
  if (options.corrupt) c.corrupt = corrupt_at_random(n, t, options.seed);
  if (options.corrupt && options.adversary == "capture")
    c.corrupt = corrupt_by_graph(scaled_graph(c, t), t);
  const bool quarter = theorem == Theorem::quorums && network == Network::async;
  const std::size_t fraction = quarter ? 4 : bad_fraction(network);
  if (t * fraction >= n && !options.beyond_threshold) {
    const int number = network == Network::sync ? 1 : 2;
    throw InputError(
        fmt::format("{} corrupt parties out of {} is outside Theorem {}, which needs t < n/{}; "
                    "--beyond-threshold runs it anyway",
                    t, n, quarter ? 6 : number, fraction));
  }
  c.attack = attack_named(options.adversary.value_or(t > 0 ? "random" : "none"));
  for (const std::string& part : options.ideal)
    c.idealised.insert(named<Ideal>(part, ideal_names, "part to idealise"));
  return c;
}

std::size_t quorum_size_from(const Options& options, const Conditions& c) {
  if (options.quorum_size) return *options.quorum_size;
  if (const auto q =
          smallest_quorum_size({c.n, c.corrupt.size(), bad_fraction(c.network)}, default_failure))
    return *q;
  throw InputError(
      fmt::format("no quorum size is likely to be good with {} of {} corrupt; give --quorum-size",
                  c.corrupt.size(), c.n));
}

Scenario scenario_from(const Options& options) {
  const std::vector<GivenValue> given = given_values(options);
  Scenario s;
  s.circuit_name = std::filesystem::path(options.circuit).filename().string();
  s.seating = named<Seating>(options.gadget, seating_names, "gadget");
  s.bit_order = named<BitOrder>(options.bit_order, bit_order_names, "bit order");
  if (std::ranges::count(builtin_names, options.circuit) != 0) {
    s.conditions = conditions_from(
        options, options.parties.value_or(given.empty() ? default_parties : given.size()));
    s.circuit = builtin_circuit(options.circuit, s.conditions.n).value();
  } else {
    s.circuit = circuit_file(options.circuit);
    s.conditions = conditions_from(options, options.parties.value_or(std::max(
                                                default_parties, s.circuit.input_widths.size())));
  }
  choose_quorums(options, s);
  s.inputs = parse_inputs(given, s);
  validate(s);
  return s;
}

}  // namespace qmpc::cli
