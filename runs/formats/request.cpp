#include "runs/formats/request.hpp"

#include <filesystem>
#include <numeric>

#include "adversaries/corruption.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "impl/runtime/circuits/lowering.hpp"
#include "impl/runtime/circuits/rewiring.hpp"
#include "runs/formats/given_values.hpp"
#include "runs/quorum_building.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

constexpr std::size_t default_parties = 16;

void choose_quorums(const Request& request, Scenario& s) {
  const std::size_t n = s.conditions.n;
  if (s.seating == Seating::committee) {
    s.quorum_size =
        request.quorum_size.value_or(Design::least_committee(n, s.conditions.corrupt.size()));
  } else {
    if (s.seating == Seating::disjoint) s.quorum_count = quorum_count_from(request);
    s.quorum_size =
        s.seating == Seating::flat ? n : quorum_size_from(request, s.conditions, s.design());
  }
  if (request.corrupt_seats && !s.conditions.idealised.contains(Ideal::quorums))
    throw InputError("--corrupt-seats needs --ideal quorums");
  const std::size_t f = s.quorum_size == 0 ? 0 : s.committee().f;
  s.corrupt_seats = request.corrupt_seats.value_or(f);
  if (s.corrupt_seats > f && !request.beyond_threshold) {
    throw InputError(
        fmt::format("a good quorum of {} has at most {} corrupt seats; --beyond-threshold "
                    "runs it anyway",
                    s.quorum_size, f));
  }
}

std::optional<IntegerType> type_of(const Request& request) {
  return request.width ? std::optional(IntegerType{*request.width, request.is_signed})
                       : std::nullopt;
}

CircuitFile builtin_file(const Request& request, std::size_t values, std::size_t n) {
  Roster bidders;
  for (const std::size_t id : request.owners) bidders.push_back(party_among(id, n));
  CircuitFile file{request.circuit == "auction" && !bidders.empty()
                       ? auction_among(bidders)
                       : builtin_circuit(request.circuit, values).value()};
  file.input_lengths.assign(values, 1);
  file.output_lengths.assign(file.circuit.outputs.size(), 1);
  if (file.circuit.domain == Domain::bits && (request.width || request.is_signed))
    throw InputError(fmt::format(
        "{} has its own unsigned bits, and takes neither --width nor --signed", request.circuit));
  const std::optional<IntegerType> type = type_of(request);
  if (!type) return file;
  IntegerCircuit integers{*type, values, {}, {file.circuit.wires() - 1}};
  for (const Gate& gate : file.circuit.gates)
    integers.steps.push_back(
        {gate.multiplies() ? IntegerOp::multiply : IntegerOp::add, gate.a.value(), gate.b.value()});
  file.circuit = lowered(integers);
  file.integers = std::move(integers);
  return file;
}

// From one entry for each value, or already for each number, to the latter.
template <class T>
std::vector<T> for_each_number(const std::vector<T>& listed,
                               const std::vector<std::size_t>& lengths, const char* option,
                               const char* what) {
  if (listed.size() == std::accumulate(lengths.begin(), lengths.end(), std::size_t{0}))
    return listed;
  if (listed.size() != lengths.size())
    throw InputError(fmt::format("{} has {} entries, but the circuit has {} {} values", option,
                                 listed.size(), lengths.size(), what));
  std::vector<T> each;
  for (std::size_t k = 0; k < lengths.size(); ++k) each.insert(each.end(), lengths[k], listed[k]);
  return each;
}

// For each number; empty if party i owns just number i.
std::vector<std::size_t> owners_from(const Request& request, const CircuitFile& file) {
  std::vector<std::size_t> in_turn(file.input_lengths.size());
  std::iota(in_turn.begin(), in_turn.end(), 1);
  std::vector<std::size_t> owners = for_each_number(
      request.owners.empty() ? in_turn : request.owners, file.input_lengths, "--owners", "input");
  return owners == in_turn ? std::vector<std::size_t>() : owners;
}

std::vector<std::optional<PartyId>> receivers_from(const Request& request, const CircuitFile& file,
                                                   std::size_t n) {
  std::vector<std::optional<PartyId>> receivers;
  for (const std::string& word : request.reveal_to) {
    const auto id = integer_in<std::size_t>(word);
    if (!id && word != "all")
      throw InputError("--reveal-to takes a party or 'all' for each output, not " + excerpt(word));
    receivers.push_back(id ? std::optional(party_among(*id, n)) : std::nullopt);
  }
  return receivers.empty()
             ? receivers
             : for_each_number(receivers, file.output_lengths, "--reveal-to", "output");
}

// The protocol takes all of a party's wires as one input, so they count or are left out together.
void give_to_owners(const std::vector<std::size_t>& owners, Scenario& s) {
  if (owners.empty()) return;
  for (std::size_t k = 0; k < owners.size(); ++k)
    s.slots.push_back({party_among(owners[k], s.conditions.n), s.circuit.input_widths[k]});
  const std::vector<std::size_t> widths = widths_by_party(s.slots);
  std::vector<std::size_t> next(widths.size());
  std::exclusive_scan(widths.begin(), widths.end(), next.begin(), std::size_t{0});
  std::vector<std::size_t> places;
  for (const auto& [owner, wires] : s.slots) {
    for (std::size_t k = 0; k < wires; ++k) places.push_back(next[owner.value() - 1]++);
  }
  const std::vector<std::vector<bool>> by_number = std::exchange(s.circuit.bit_inputs, {});
  s.circuit = with_inputs(std::move(s.circuit), widths, places);
  if (by_number.empty()) return;
  std::vector<std::vector<bool>>& by_party = s.circuit.bit_inputs;
  by_party.resize(widths.size());
  for (std::size_t k = 0; k < owners.size(); ++k)
    by_party[owners[k] - 1].push_back(by_number[k].front());
  for (std::size_t i = 0; i < widths.size(); ++i) by_party[i].resize(widths[i]);
}

std::vector<Values> parse_inputs(const std::vector<GivenValue>& given, const Scenario& s) {
  if (given.empty()) return random_inputs(s.circuit, Field(s.conditions.prime), s.conditions.seed);
  const std::vector<InputSlot> slots = s.input_slots();
  std::vector<Values> inputs(s.circuit.input_widths.size());
  for (std::size_t i = 0; i < std::min(given.size(), slots.size()); ++i) {
    try {
      const std::size_t owner = slots[i].owner.value() - 1;
      const Notation notation =
          s.circuit.takes_a_bit(owner, inputs[owner].size()) && slots[i].wires == 1 ? Notation()
                                                                                    : s.notation();
      std::ranges::copy(to_wires(given[i].text, slots[i].wires, notation),
                        std::back_inserter(inputs[owner]));
    } catch (const InputError& error) {
      throw InputError(given[i].where + ": " + error.what());
    }
  }
  if (given.size() != slots.size()) {
    const bool extra = given.size() > slots.size();
    throw InputError(fmt::format(
        "{}: the circuit has {} input values, but {} were given{}",
        (extra ? given[slots.size()] : given.back()).where, slots.size(), given.size(),
        extra ? "" : fmt::format(", so party {} is missing", slots[given.size()].owner.value())));
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i].resize(s.circuit.input_widths[i]);
  return inputs;
}

// Enough for all who own or receive something.
std::size_t parties_needed(const Request& request, std::size_t least,
                           const std::vector<std::size_t>& owners) {
  for (const std::size_t owner : owners) least = std::max(least, owner);
  for (const std::string& word : request.reveal_to)
    least = std::max(least, integer_in<std::size_t>(word).value_or(0));
  return least;
}

// Clears the options that change nothing in this run, so that the result does not report them.
void drop_idle_options(const Request& request, Scenario& s, std::vector<std::string>& notes) {
  const auto idle = [&](bool is_idle, const char* option, const char* why) {
    if (is_idle) notes.push_back(no_effect(option, why));
  };
  Conditions& c = s.conditions;
  idle(s.seating == Seating::flat && request.quorum_size.value_or(c.n) != c.n, "--quorum-size",
       "the flat seating has all the parties");
  idle(request.corrupt_seats && !in_quorums(s.seating), "--corrupt-seats",
       "this seating has no quorums");
  idle(request.quorums && s.seating != Seating::disjoint, "--quorums",
       "it is for --gadget disjoint");
  const bool sizes_nothing = !in_quorums(s.seating) || (request.quorum_size && !s.builds_quorums());
  idle(c.failure != default_failure && sizes_nothing, "--failure",
       "this run sizes nothing by chance");
  if (c.failure != default_failure && s.builds_quorums() && c.sizes != Sizes::certified)
    notes.emplace_back("--failure reaches Build-Quorums only at certified sizes");
  idle(request.schedule && !s.has_schedule(), "--schedule", "this run is not Protocol 1");
  idle(request.sizes && !s.builds_quorums(), "--sizes", "this run builds no quorums");
  idle(request.bit_order != "lsb" &&
           (s.bit_order == BitOrder::lsb || s.circuit.domain == Domain::field),
       "--bit-order", "it is for a Boolean file");
  for (const Ideal part : uncalled(c.idealised, s.design(), c.network)) {
    c.idealised.erase(part);
    notes.push_back(no_effect("--ideal " + name_of(part, ideal_names), "this run never calls it"));
  }
}

}  // namespace

std::string no_effect(std::string_view option, std::string_view why) {
  return fmt::format("{} has no effect here: {}", option, why);
}

Idealised uncalled(const Idealised& parts, const Design& design, Network network) {
  const bool quorums = in_quorums(design.seating);
  const bool builds = quorums && !parts.contains(Ideal::quorums);
  // The linear CMPC has no VSS, but the paper's gadget around it and Build-Quorums do.
  const bool shares = design.cmpc == Cmpc::bgw || design.seating == Seating::paper || builds;
  Idealised idle;
  if (!quorums) idle.insert(Ideal::quorums);
  if (!quorums || network == Network::sync) idle.insert(Ideal::count);
  if (network == Network::sync || parts.contains(Ideal::ba)) idle.insert(Ideal::coin);
  if (!shares) idle.insert(Ideal::vss);
  std::erase_if(idle, [&](Ideal part) { return !parts.contains(part); });
  return idle;
}

PartySet corrupt_ids_from(const Request& request, std::size_t n) {
  PartySet corrupt;
  for (const std::size_t id : request.corrupt_ids) {
    if (!corrupt.insert(party_among(id, n)).second)
      throw InputError(fmt::format("--corrupt-ids lists {} twice", id));
  }
  return corrupt;
}

Conditions conditions_from(const Request& request, std::size_t n, Threshold theorem) {
  const auto network = named<Network>(request.network.value_or("sync"), network_names, "network");
  Conditions c{request.field.value_or(default_prime), n, {}, {}, {}, request.seed, network};
  c.corrupt = corrupt_ids_from(request, n);
  const std::size_t t = request.corrupt.value_or(c.corrupt.size());
  validate_parties(n, t);
  if (request.corrupt) c.corrupt = corrupt_at_random(n, t, request.seed);
  validate_failure(c.failure = request.failure);
  c.sizes = named<Sizes>(request.sizes.value_or("certified"), sizes_names, "sizes");
  if (request.corrupt && (request.adversary == "capture" || request.adversary == "break-graph")) {
    const Blueprint blueprint = blueprint_of(c, t);
    const auto* graph = std::get_if<ElectionGraph>(&blueprint);
    c.corrupt = graph != nullptr && request.adversary == "capture"
                    ? corrupt_by_graph(*graph, t)
                    : worst_corrupt_set(blueprint, t);
  }
  const bool quarter = theorem == Threshold::quorums && network == Network::async;
  const std::size_t fraction = quarter ? 4 : bad_fraction(network);
  if (t * fraction >= n && !request.beyond_threshold) {
    const int number = network == Network::sync ? 1 : 2;
    throw InputError(
        fmt::format("{} corrupt parties out of {} is outside Theorem {}, which needs t < n/{}; "
                    "--beyond-threshold runs it anyway",
                    t, n, quarter ? 6 : number, fraction));
  }
  c.attack = attack_named(request.adversary.value_or(t > 0 ? "random" : "none"));
  for (const std::string& part : request.ideal)
    c.idealised.insert(named<Ideal>(part, ideal_names, "part to idealise"));
  return c;
}

std::size_t planned_quorum_size(std::size_t n, std::size_t t, Network network, double failure,
                                const Design& design) {
  if (const auto q = design.size_for({n, t, bad_fraction(network)}, failure)) return *q;
  if (design.quorums > 1)
    throw InputError(
        fmt::format("{} parties have no room for {} disjoint quorums that are likely to be good", n,
                    design.quorums));
  throw InputError(fmt::format(
      "no quorum size is likely to be good with {} of {} corrupt; give --quorum-size", t, n));
}

std::size_t quorum_size_from(const Request& request, const Conditions& c, const Design& design) {
  return request.quorum_size
             ? *request.quorum_size
             : planned_quorum_size(c.n, c.corrupt.size(), c.network, c.failure, design);
}

std::size_t quorum_count_from(const Request& request) {
  if (request.quorums == 0U || request.quorums > std::size_t{1} << 30U)
    throw InputError("--quorums must be from 1 to 2^30");
  return request.quorums.value_or(0);
}

CircuitFile circuit_from(const Request& request) {
  if (std::error_code error; !std::filesystem::exists(request.circuit, error)) {
    throw InputError(fmt::format("'{}' is neither a file nor a built-in circuit ({})",
                                 request.circuit, fmt::join(builtin_names, ", ")));
  }
  const Field field(request.field.value_or(default_prime));
  const auto order = named<BitOrder>(request.bit_order, bit_order_names, "bit order");
  const auto read_info = [&](const std::string& text) {
    return read_circuit_info(text, {field.prime(), request.width, order});
  };
  CircuitInfo info = request.circuit_info
                         ? parse_file(*request.circuit_info, read_info, request.read)
                         : CircuitInfo();
  const auto read_circuit = [&](const std::string& text) {
    const auto whole = split_whole_circuit(text);
    if (whole && !request.circuit_info) info = read_info(whole->second);
    return read_bristol(whole ? whole->first : text, info, type_of(request));
  };
  CircuitFile file = parse_file(request.circuit, read_circuit, request.read);
  const bool from_circom = !info.inputs.empty() && !info.inputs.front().width;
  const auto is_wide = [](std::size_t wires) { return wires > 1; };
  if (from_circom && !request.width && order == BitOrder::lsb &&
      std::ranges::any_of(file.circuit.input_widths, is_wide))
    file.notes.emplace_back(
        "the lowest bit is taken to come first; the Boolean files of circom-2-arithc need "
        "--bit-order msb");
  return file;
}

Cmpc cmpc_from(const std::optional<std::string>& name, Seating seating) {
  if (name) return named<Cmpc>(*name, cmpc_names, "CMPC");
  return needs_linear_cmpc(seating) ? Cmpc::linear : Cmpc::bgw;
}

Scenario scenario_from(const Request& request, std::vector<std::string>& notes) {
  Scenario s;
  s.subject = request.subject;
  s.circuit_name = std::filesystem::path(request.circuit).filename().string();
  s.seating = named<Seating>(request.gadget, seating_names, "gadget");
  const Cmpc cmpc = cmpc_from(request.cmpc, s.seating);
  s.schedule = named<Schedule>(request.schedule.value_or("pipelined"), schedule_names, "schedule");
  s.bit_order = named<BitOrder>(request.bit_order, bit_order_names, "bit order");
  const bool builtin = std::ranges::count(builtin_names, request.circuit) != 0;
  if (builtin && request.circuit_info)
    throw InputError("--circuit-info is for a circuit file, not a built-in");
  if (request.width && s.bit_order == BitOrder::msb)
    throw InputError("--bit-order is for a Boolean file, and not for --width");
  if (builtin) s.bit_order = BitOrder::lsb;  // The flag describes a file.
  CircuitFile file = builtin ? CircuitFile() : circuit_from(request);
  notes.insert(notes.end(), file.notes.begin(), file.notes.end());
  std::vector<std::size_t> owners = builtin ? request.owners : owners_from(request, file);
  const std::vector<GivenValue> given = given_values(request, file.names.inputs, owners, notes);
  const bool sized_by_inputs = builtin && !(given.empty() && owners.empty());
  const std::size_t values = builtin ? given.size() : file.input_lengths.size();
  const std::size_t least =
      std::max(sized_by_inputs ? 4 : default_parties, owners.empty() ? values : 0);
  s.conditions =
      conditions_from(request, request.parties.value_or(parties_needed(request, least, owners)));
  s.conditions.cmpc = cmpc;
  if (builtin) {
    const std::size_t one_each =
        sized_by_inputs && !request.parties ? given.size() : s.conditions.n;
    file = builtin_file(request, owners.empty() ? one_each : owners.size(), s.conditions.n);
  }
  file.circuit.receivers = receivers_from(request, file, s.conditions.n);
  s.circuit = std::move(file.circuit);
  s.names = std::move(file.names);
  s.integers = std::move(file.integers);
  s.is_signed = request.is_signed;
  give_to_owners(owners, s);
  choose_quorums(request, s);
  s.inputs = parse_inputs(given, s);
  s.group = request.group;
  if (s.group > 0U && s.group_size() == 0)
    throw InputError("--group is for a synchronous run in quorums");
  if (s.group > max_wires) throw InputError("--group is too large; 0 takes all instances at once");
  validate(s);
  if (s.subject == "mpc") drop_idle_options(request, s, notes);
  return s;
}

}  // namespace qmpc
