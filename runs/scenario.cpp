#include "runs/scenario.hpp"

#include <cmath>

#include <fmt/format.h>

#include "impl/hybrid/ideal_quorums.hpp"
#include "runs/words.hpp"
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
  const std::size_t computing = s.seating == Seating::paper ? 3 * q : q;
  static_cast<void>(Points::of_seats(field, computing));
  if (s.conditions.cmpc == Cmpc::linear && field.prime() < 2 * computing) {
    throw InputError(fmt::format("the linear CMPC among {} seats needs a prime above {}, not {}",
                                 computing, 2 * computing, field.prime()));
  }
  validate(s.design(), s.conditions.network, s.conditions.idealised);
  validate_failure(s.conditions.failure);
  validate_quorum_count(n, q, s.quorum_count);
  if (in_few_quorums(s.seating) && s.subject != "mpc")
    throw InputError(
        fmt::format("--gadget {} is only for the whole MPC", name_of(s.seating, seating_names)));
  if (s.schedule == Schedule::printed && !s.has_schedule())
    throw InputError(
        "--schedule printed is Protocol 1, which needs --network sync, and either --gadget paper "
        "or --gadget lean with --cmpc bgw");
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
    if (!spec::is_valid_input(s.inputs[i], s.circuit, i) ||
        !std::ranges::all_of(s.inputs[i], [&](Element x) { return field.contains(x); })) {
      throw InputError(fmt::format("input {} does not fit its wires", i + 1));
    }
  }
}

void validate_numbers(const Scenario& s) {
  for (const InputSlot& slot : s.slots) party_among(slot.owner.value(), s.conditions.n);
  for (const std::optional<PartyId>& to : s.circuit.receivers) {
    if (to) party_among(to->value(), s.conditions.n);
  }
  const std::vector<InputSlot> slots = s.input_slots();
  // An integer that is a truth value has one wire too.
  const auto has_wires = [&](std::size_t wires) {
    return std::ranges::all_of(
        slots, [&](const InputSlot& slot) { return slot.wires == wires || slot.wires == 1; });
  };
  if (widths_by_party(slots) != s.circuit.input_widths ||
      std::ranges::count(slots, 0U, &InputSlot::wires) > 0)
    throw InputError("the owners do not fit the circuit's inputs");
  if (s.circuit.domain == Domain::field && !has_wires(1))
    throw InputError("a number of an arithmetic circuit is one wire");
  if ((!s.names.inputs.empty() && s.names.inputs.size() != slots.size()) ||
      std::ranges::any_of(s.names.outputs, [&](const auto& name) {
        return name.second >= s.circuit.outputs.size();
      }))
    throw InputError("the names do not fit the circuit's inputs and outputs");
  if (!s.integers) return;
  validate(*s.integers);
  const std::size_t width = s.integers->type.width;
  if (s.circuit.domain != Domain::bits || s.integers->inputs != slots.size() || !has_wires(width) ||
      s.integers->outputs.size() * width != s.circuit.output_wires().size())
    throw InputError("the integers do not fit the circuit's inputs and outputs");
}

}  // namespace

std::vector<std::size_t> widths_by_party(const std::vector<InputSlot>& slots) {
  std::vector<std::size_t> widths;
  for (const auto& [owner, wires] : slots) {
    widths.resize(std::max(widths.size(), owner.value()));
    widths[owner.value() - 1] += wires;
  }
  std::ranges::replace(widths, 0U, 1U);
  return widths;
}

std::vector<InputSlot> Scenario::input_slots() const {
  if (!slots.empty()) return slots;
  std::vector<InputSlot> each;
  each.reserve(circuit.input_widths.size());
  for (const std::size_t width : circuit.input_widths)
    each.push_back({PartyId(each.size() + 1), width});
  return each;
}

std::vector<Values> Scenario::numbers_in(const std::vector<Values>& by_party) const {
  if (slots.empty() || by_party.empty()) return by_party;
  std::vector<Values> numbers;
  std::vector<std::size_t> taken(by_party.size());
  for (const auto& [owner, wires] : slots) {
    const auto own =
        std::span(by_party[owner.value() - 1]).subspan(taken[owner.value() - 1], wires);
    numbers.emplace_back(own.begin(), own.end());
    taken[owner.value() - 1] += wires;
  }
  return numbers;
}

Committee Scenario::committee() const {
  if (seating == Seating::committee)
    return Design::committee_of(quorum_size, conditions.corrupt.size());
  const bool linked = subject == "input" || subject == "gadget" || subject == "output" ||
                      subject == "quorum-ba" || subject == "thresh-count" ||
                      (subject == "mpc" && seating != Seating::flat);
  if (conditions.network == Network::sync || linked)
    return Committee::of_quorum(quorum_size, conditions.network);
  return {quorum_size, threshold::async_block_tolerated(quorum_size)};
}

Quorums Scenario::quorums() const {
  return ideal_quorums(
      conditions.n, quorum_size, conditions.corrupt, corrupt_seats,
      Stream(conditions.seed, "quorums"),
      in_few_quorums(seating) ? design().quorum_count(conditions.n) : conditions.n);
}

std::size_t usual_group_size(std::size_t instances, std::size_t q) {
  // A small run has no groups, so that the adversary sees all instances at once.
  if (static_cast<double>(instances) * static_cast<double>(q) * static_cast<double>(q) <= 65536)
    return 0;
  return std::max<std::size_t>(256 / q / q, 1);
}

std::size_t Scenario::group_size() const {
  if (subject != "mpc" || conditions.network != Network::sync || !in_quorums(seating) ||
      conditions.monitored)
    return 0;
  return group.value_or(usual_group_size(conditions.n + circuit.gates.size(), quorum_size));
}

std::uint64_t Scenario::smallest_prime() const {
  std::uint64_t prime = (seating == Seating::paper ? 3 : 1) * quorum_size *
                            (conditions.cmpc == Cmpc::linear ? 2 : 1) +
                        1;
  while (!is_prime(prime)) ++prime;
  return prime;
}

Values Scenario::input_of(PartyId party) const {
  return party.value() <= inputs.size() ? inputs[party.value() - 1] : Values();
}

Scenario Scenario::for_twins() const {
  Scenario other = *this;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    for (std::size_t k = 0; k < inputs[i].size(); ++k)
      other.inputs[i][k] = {(inputs[i][k].residue + 1) %
                            (circuit.takes_a_bit(i, k) ? 2 : conditions.prime)};
  }
  return other;
}

void validate(const Design& design, Network network, const Idealised& idealised) {
  const std::string seating = name_of(design.seating, seating_names);
  if (needs_linear_cmpc(design.seating) && design.cmpc != Cmpc::linear)
    throw InputError(fmt::format("--gadget {} runs only --cmpc linear", seating));
  if (design.cmpc != Cmpc::linear) return;
  if (network != Network::sync)
    throw InputError(
        fmt::format("the linear CMPC, here with --gadget {}, needs --network sync", seating));
  if (idealised.contains(Ideal::cmpc))
    throw InputError("--ideal cmpc would leave nothing of --cmpc linear to run");
}

void validate_quorum_size(std::size_t n, std::size_t q) {
  if (q < 4) throw InputError(fmt::format("a quorum needs at least 4 seats, not {}", q));
  if (q > n)
    throw InputError(fmt::format("a quorum of {} seats needs as many parties, not {}", q, n));
}

void validate_quorum_count(std::size_t n, std::size_t q, std::size_t count) {
  if (count > n / q)
    throw InputError(fmt::format("{} parties have room for {} disjoint quorums of {} seats, not {}",
                                 n, n / q, q, count));
}

void validate_failure(double failure) {
  if (std::isnan(failure) || failure < 0 || failure >= 1)
    throw InputError("--failure must be at least 0 and below 1");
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
  validate_seats(scenario, field);
  validate_inputs(scenario, field);
  validate_numbers(scenario);
}

std::vector<Values> random_inputs(const Circuit& circuit, const Field& field, std::uint64_t seed) {
  Stream stream(seed, "inputs");
  std::vector<Values> inputs;
  for (const std::size_t width : circuit.input_widths) {
    Values& input = inputs.emplace_back();
    while (input.size() < width)
      input.push_back(
          {stream.below(circuit.takes_a_bit(inputs.size() - 1, input.size()) ? 2 : field.prime())});
  }
  return inputs;
}

}  // namespace qmpc
