#include "runs/scenario.hpp"

#include <fmt/core.h>

#include "impl/hybrid/ideal_quorums.hpp"
#include "spec/functionalities/input.hpp"

namespace qmpc {
namespace {

void validate_seats(const Scenario& s, const Field& field) {
  const std::size_t n = s.conditions.n;
  const std::size_t q = s.quorum_size;
  validate_quorum_size(n, q);
  if (s.seating == Seating::flat && q != n) {
    throw InputError(
        fmt::format("the flat seating has one quorum of all {} parties, not {}", n, q));
  }
  if (s.corrupt_seats >= q) {
    throw InputError(
        fmt::format("{} corrupt seats leave a quorum of {} no honest one", s.corrupt_seats, q));
  }
  static_cast<void>(Points::of_seats(field, s.seating == Seating::paper ? 3 * q : q));
}

void validate_inputs(const Scenario& s, const Field& field) {
  const std::vector<std::size_t>& widths = s.circuit.input_widths;
  if (widths.size() > s.conditions.n) {
    throw InputError(
        fmt::format("the circuit has {} input values, each from its own party, but there "
                    "are only {} parties",
                    widths.size(), s.conditions.n));
  }
  if (s.inputs.size() != widths.size()) {
    throw InputError(fmt::format("the circuit has {} input values, but {} were given",
                                 widths.size(), s.inputs.size()));
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (!spec::is_valid_input(s.inputs[i], widths[i], s.circuit.domain) ||
        !std::ranges::all_of(s.inputs[i], [&](Element x) { return field.contains(x); })) {
      throw InputError(fmt::format("input {} does not fit its wires", i + 1));
    }
  }
}

}  // namespace

Committee Scenario::committee() const {
  const bool in_quorums = subject == "input" || subject == "gadget" || subject == "output" ||
                          subject == "quorum-ba" || subject == "thresh-count" ||
                          (subject == "mpc" && seating != Seating::flat);
  if (conditions.network == Network::sync || in_quorums)
    return Committee::of_quorum(quorum_size, conditions.network);
  return {quorum_size, threshold::async_block_tolerated(quorum_size)};
}

Quorums Scenario::quorums() const {
  return ideal_quorums(conditions.n, quorum_size, conditions.corrupt, corrupt_seats,
                       Stream(conditions.seed, "quorums"));
}

std::size_t usual_group_size(std::size_t instances, std::size_t q) {
  // While that takes little memory, the adversary gets to see all instances at once.
  if (static_cast<double>(instances) * static_cast<double>(q) * static_cast<double>(q) <= 65536)
    return 0;
  return std::max<std::size_t>(256 / q / q, 1);
}

std::size_t Scenario::group_size() const {
  if (subject != "mpc" || conditions.network != Network::sync || seating == Seating::flat ||
      conditions.monitored)
    return 0;
  return group.value_or(usual_group_size(conditions.n + circuit.gates.size(), quorum_size));
}

Values Scenario::input_of(PartyId party) const {
  return party.value() <= inputs.size() ? inputs[party.value() - 1] : Values();
}

Scenario Scenario::for_twins() const {
  Scenario other = *this;
  for (Values& value : other.inputs) {
    for (Element& wire : value)
      wire = {(wire.residue + 1) % (circuit.domain == Domain::bits ? 2 : conditions.prime)};
  }
  return other;
}

void validate_quorum_size(std::size_t n, std::size_t q) {
  if (q < 4) throw InputError(fmt::format("a quorum needs at least 4 seats, not {}", q));
  if (q > n)
    throw InputError(fmt::format("a quorum of {} seats needs as many parties, not {}", q, n));
}

void validate_parties(std::size_t n, std::size_t t) {
  if (n < 4 || n > max_parties) {
    throw InputError(
        fmt::format("the number of parties must be from 4 to {}, not {}", max_parties, n));
  }
  if (t >= n)
    throw InputError(fmt::format("{} corrupt parties out of {} leave no honest one", t, n));
}

PartyId party_among(std::size_t id, std::size_t n) {
  if (id >= 1 && id <= n) return PartyId(id);
  throw InputError(fmt::format("there is no party {}: they are numbered 1 to {}", id, n));
}

void validate(const Scenario& scenario) {
  const Conditions& c = scenario.conditions;
  for (const PartyId party : c.corrupt) party_among(party.value(), c.n);
  validate_parties(c.n, c.corrupt.size());
  const Field field(c.prime);
  validate(scenario.circuit);
  const CircuitNames& names = scenario.names;
  if ((!names.inputs.empty() && names.inputs.size() != scenario.circuit.input_widths.size()) ||
      std::ranges::any_of(names.outputs, [&](const auto& name) {
        return name.second >= scenario.circuit.outputs.size();
      })) {
    throw InputError("the names do not fit the circuit's inputs and outputs");
  }
  validate_seats(scenario, field);
  validate_inputs(scenario, field);
}

std::vector<Values> random_inputs(const Circuit& circuit, const Field& field, std::uint64_t seed) {
  Stream stream(seed, "inputs");
  std::vector<Values> inputs;
  for (const std::size_t width : circuit.input_widths) {
    for (Element& wire : inputs.emplace_back(width)) {
      wire = {stream.below(circuit.domain == Domain::bits ? 2 : field.prime())};
    }
  }
  return inputs;
}

}  // namespace qmpc
