#include "properties/engine/family.hpp"

#include <mutex>

#include <rapidcheck.h>

#include "adversaries/corruption.hpp"
#include "adversaries/recipe.hpp"
#include "impl/runtime/circuits/fan_out.hpp"

namespace qmpc {
namespace {

// RapidCheck draws and shrinks recipes. Every recipe gives a valid scenario, so shrinking never
// leaves the family: f follows q, and wires are taken modulo those that exist.
struct Recipe {
  std::size_t q = 4;
  std::size_t spare_parties = 0;
  std::size_t spare_corrupt = 0;
  Seating seating = Seating::lean;
  bool small_field = false;
  bool boolean = false;
  bool owner_corrupt = false;
  std::size_t owners = 1;
  std::size_t idealised = 0;
  std::vector<std::size_t> gates;
  AttackRecipe attack;
  std::size_t shape = 0;  // Of the inputs and outputs; 0 is the plainest.
  std::size_t seed = 0;
};

rc::Gen<std::size_t> between(std::size_t low, std::size_t high) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

Target target_of(const Family& family) {
  return {family.network, family.parties > 0, family.branches};
}

void pick_setting(const Family& family, const Pick& pick, Recipe& r) {
  // Small sizes are quick, so they come oftener.
  r.q = pick(family.min_q, family.max_q);
  r.q = std::min(r.q, pick(family.min_q, family.max_q));
  r.attack.pick_mix(pick);
  r.shape = pick(0, 255);
  const std::size_t spare =
      family.exact_parties > 0 ? family.exact_parties - r.q : family.spare_parties;
  r.spare_parties = pick(family.exact_parties > 0 ? spare : 0, spare);
  r.spare_corrupt = pick(0, spare / 3);
  r.seating = family.seatings[pick(0, family.seatings.size() - 1)];
  r.small_field = family.small_fields && pick(0, 2) == 2;
  r.boolean = pick(0, 1) == 1;
  r.owner_corrupt = pick(0, 1) == 1;
  r.owners = pick(family.min_owners, 1 + std::max<std::size_t>(spare, 6) / 2);
  r.idealised = family.hybrids ? pick(1, family.network == Network::sync ? 7 : 15) : 0;
}

rc::Gen<Recipe> recipes(const Family& family) {
  return rc::gen::exec([family] {
    const auto pick = [](std::size_t low, std::size_t high) { return *between(low, high); };
    Recipe r;
    const auto ploy = rc::gen::exec([=] { return pick_ploy(target_of(family), pick); });
    r.attack.ploys = *rc::gen::resize(4, rc::gen::container<Attack>(ploy));
    const auto rule = rc::gen::exec([=] { return pick_rule(pick); });
    for (const Bytes& choices : *rc::gen::resize(6, rc::gen::container<std::vector<Bytes>>(rule)))
      r.attack.rules.insert(r.attack.rules.end(), choices.begin(), choices.end());
    r.gates = *rc::gen::resize(static_cast<int>(family.max_gates) - 1,
                               rc::gen::container<std::vector<std::size_t>>(between(0, 1U << 16U)));
    r.gates.push_back(pick(0, 1U << 16U));
    pick_setting(family, pick, r);
    r.seed = pick(0, 1U << 20U);
    return r;
  });
}

Attack attack_from(const Family& family, const Recipe& r) {
  Attack attack = family.always;
  if (family.only_always) return attack;
  const Attack drawn = r.attack.attack(target_of(family), r.seed, r.boolean && r.shape % 3 == 2);
  attack.insert(attack.end(), drawn.begin(), drawn.end());
  return attack;
}

// Owners have unlike numbers of wires. In a field, some of those may have to be bits.
Circuit inputs_from(const Family& family, const Recipe& r) {
  Dice dice = Dice(r.seed).at(r.shape);
  const bool bits = r.boolean && family.boolean;
  const bool mixed = !bits && family.boolean && r.shape % 8 == 7 && family.subject == "mpc";
  Circuit circuit{bits ? Domain::bits : Domain::field, {}, {}, {}};
  while (circuit.input_widths.size() <
         std::min(r.owners, r.q + (r.seating == Seating::flat ? 0 : r.spare_parties))) {
    const std::size_t width = r.shape % 4 == 0 ? 1 : 1 + dice.below(family.max_width);
    circuit.input_widths.push_back(width);
    if (!mixed) continue;
    std::vector<bool>& flags = circuit.bit_inputs.emplace_back();
    while (flags.size() < width) flags.push_back(dice.percent(50));
  }
  return circuit;
}

// Few parties get the private outputs, so that one often has several. One of them is corrupt.
void add_receivers(Scenario& s) {
  const Conditions& c = s.conditions;
  Dice dice = Dice(c.seed).at(c.n);
  if (dice.percent(50)) return;
  const std::array few{PartyId(1 + dice.below(c.n)), PartyId(1 + dice.below(c.n)),
                       c.corrupt.empty() ? PartyId(1) : *c.corrupt.begin()};
  for (std::size_t k = 0; k < s.circuit.outputs.size(); ++k) {
    s.circuit.receivers.emplace_back();
    if (k == 0 || dice.percent(60)) s.circuit.receivers.back() = few.at(dice.below(few.size()));
  }
}

Circuit circuit_from(const Family& family, const Recipe& r) {
  const std::array<Gate, 8> boolean{{{0, 0, 0, 1, {}, {}},
                                     {0, 1, 1, -2, {}, {}},
                                     {0, 1, 1, -1, {}, {}},
                                     {1, 0, 0, -1, {}, {}},
                                     {0, 1, 0, -1, {}, {}},
                                     {1, -1, 0, 0, {}, {}},
                                     {0, 0, 1, 0, {}, {}},
                                     {1, 0, 0, 0, {}, {}}}};
  const std::array<Gate, 8> arithmetic{{{0, 0, 0, 1, {}, {}},
                                        {0, 1, 1, 0, {}, {}},
                                        {0, 1, -1, 0, {}, {}},
                                        {3, -2, 4, 2, {}, {}},
                                        {0, 0, 1, -1, {}, {}},
                                        {2, 3, 0, 0, {}, {}},
                                        {0, 0, 1, 0, {}, {}},
                                        {-4, 0, 0, 0, {}, {}}}};
  Circuit circuit = inputs_from(family, r);
  const bool bits = circuit.domain == Domain::bits;
  for (const std::size_t code : r.gates) {
    if (circuit.wires() == 0) {
      circuit.gates.push_back(arithmetic.back());
      continue;
    }
    Gate gate = (bits ? boolean : arithmetic).at(code % 8);
    // Counted back from the newest wire, so that small codes give deep circuits.
    gate.a = WireId(circuit.wires() - 1 - (code / 8 % 64) % circuit.wires());
    gate.b = WireId((code / 512) % circuit.wires());
    circuit.gates.push_back(gate);
  }
  // Every gate bears on some output.
  circuit.outputs = {{WireId(r.seed % circuit.wires())}};
  const std::vector<std::size_t> readers = count_readers(circuit);
  for (std::size_t wire = circuit.input_wires(); wire < circuit.wires(); ++wire) {
    if (readers[wire] == 0) circuit.outputs.push_back({WireId(wire)});
  }
  // And any wire may be an output besides, even twice, or as a further bit of one.
  Dice more = Dice(r.seed).at(~r.shape);
  for (std::size_t k = 0; k < r.shape / 64; ++k) {
    if (!bits || more.percent(50)) circuit.outputs.emplace_back();
    circuit.outputs.back().emplace_back(more.below(circuit.wires()));
  }
  return circuit;
}

Scenario scenario_from(const Family& family, Recipe r) {
  for (Dice more(r.seed); r.gates.size() < family.min_gates;)
    r.gates.push_back(more.below(1U << 16U));
  Scenario s;
  s.subject = family.subject;
  s.quorum_size = r.q;
  s.seating = r.seating;
  s.conditions.cmpc = family.cmpc;
  s.conditions.network = family.network;
  const bool fixed = r.seating == Seating::committee;
  s.corrupt_seats =
      (fixed ? threshold::tolerated(r.q) : s.committee().f) + family.extra_corrupt_seats;
  // Where t and f would be equal, a whole run now and then has a corrupt party less.
  if (family.subject == "mpc" && !in_quorums(r.seating) && s.corrupt_seats > 1 &&
      family.extra_corrupt_seats == 0 && r.shape % 5 == 4)
    --s.corrupt_seats;
  if (s.has_schedule()) s.schedule = family.schedules[r.seed / 8 % family.schedules.size()];
  s.control = family.control;
  s.circuit_name = "generated";
  s.circuit = circuit_from(family, r);
  if (s.circuit.domain == Domain::field &&
      s.circuit.input_wires() > s.circuit.input_widths.size()) {
    for (const PartyId owner : everybody(s.circuit.input_widths.size()))
      s.slots.insert(s.slots.end(), s.circuit.input_widths[owner.value() - 1], {owner});
  }

  Conditions& c = s.conditions;
  const bool flat = r.seating == Seating::flat;
  c.n = std::max(family.parties, flat ? r.q : r.q + r.spare_parties);
  c.seed = r.seed;
  c.sizes = family.sizes;
  c.attack = attack_from(family, r);
  c.monitored = family.extra_corrupt_seats == 0;
  const std::size_t t = s.corrupt_seats + (fixed ? 0 : std::min(r.spare_corrupt, c.n - r.q));
  const std::size_t builders =
      (family.corrupt_builders > 0 ? family.corrupt_builders : (c.n - 1) / 4) +
      5 * family.extra_corrupt_seats;
  c.corrupt = corrupt_at_random(c.n, family.parties > 0 ? builders : t, r.seed);
  // P_1 deals in the trials of single protocols, and is corrupt half the time.
  if (r.owner_corrupt && c.corrupt.insert(PartyId(1)).second)
    c.corrupt.erase(std::prev(c.corrupt.end()));
  if (family.private_outputs) add_receivers(s);
  if (r.small_field && family.parties == 0) c.prime = s.smallest_prime();
  if (in_quorums(r.seating) && family.parties == 0) c.idealised.insert(Ideal::quorums);
  for (const Ideal part : {Ideal::ba, Ideal::vss, Ideal::cmpc, Ideal::count}) {
    if (((r.idealised << 1U) >> static_cast<unsigned>(part) & 1U) != 0) c.idealised.insert(part);
  }
  if (s.conditions.cmpc == Cmpc::linear) c.idealised.erase(Ideal::cmpc);
  s.inputs = random_inputs(s.circuit, Field(c.prime), r.seed);
  validate(s);
  return s;
}

// RapidCheck keeps global state, so threads take turns in it, and let go while a scenario runs.
std::unique_lock<std::mutex> turn_in_rapidcheck() {
  static std::mutex in_rapidcheck;
  return std::unique_lock(in_rapidcheck);
}

}  // namespace

Scenario scenario_at(const Family& family, std::uint64_t seed, std::size_t k) {
  std::unique_lock turn = turn_in_rapidcheck();
  const Recipe recipe =
      recipes(family)(rc::Random(Stream(seed, family.subject, k).word()), rc::kNominalSize).value();
  turn.unlock();
  return scenario_from(family, recipe);
}

Search search(const Family& family, std::size_t trials, std::uint64_t seed,
              const std::function<bool(const Scenario&)>& holds, bool shrinks,
              const std::function<bool()>& lacking) {
  const rc::Gen<Recipe> generator = recipes(family);
  std::unique_lock turn = turn_in_rapidcheck();
  const auto fails = [&](const Recipe& recipe) {
    turn.unlock();
    const bool failed = !holds(scenario_from(family, recipe));
    turn.lock();
    return failed;
  };
  rc::Random random(Stream(seed, family.subject, family.min_q).word());
  Search result;
  while (!result.counterexample && result.trials < trials + (lacking && lacking() ? 100 : 0)) {
    ++result.trials;
    const rc::Shrinkable<Recipe> drawn = generator(random.split(), rc::kNominalSize);
    if (fails(drawn.value())) {
      result.counterexample = scenario_from(
          family, shrinks ? rc::shrinkable::findLocalMin(drawn, fails).first : drawn.value());
    }
  }
  return result;
}

Scenario scenario_from_bytes(const Family& family, std::span<const std::uint8_t> bytes) {
  std::size_t at = 0;
  const auto pick = [&](std::size_t low, std::size_t high) {
    return low + (at < bytes.size() ? bytes[at++] : 0U) % (high - low + 1);
  };
  Recipe r;
  r.seed = pick(0, 255);
  Dice gates = Dice(0).at(pick(0, 255));
  r.gates.resize(pick(1, family.max_gates));
  for (std::size_t& code : r.gates) code = gates.below(1U << 16U);
  const std::size_t ploys = pick(0, 4);
  while (r.attack.ploys.size() < 4) r.attack.ploys.push_back(pick_ploy(target_of(family), pick));
  r.attack.ploys.resize(ploys);
  pick_setting(family, pick, r);
  const auto rules = bytes.subspan(std::min(bytes.size(), recipe_header_bytes));
  r.attack.rules.assign(rules.begin(), rules.end());
  return scenario_from(family, r);
}

}  // namespace qmpc
