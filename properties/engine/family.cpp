#include "properties/engine/family.hpp"

#include <mutex>

#include <rapidcheck.h>

#include "adversaries/corruption.hpp"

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
  Attack attack;
  std::size_t seed = 0;
};

rc::Gen<std::size_t> between(std::size_t low, std::size_t high) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

rc::Gen<Move> moves(Network network) {
  const Tactic last = network == Network::sync ? Tactic::non_bit : Tactic::partition;
  return rc::gen::exec([last] {
    const auto tactic = static_cast<Tactic>(*between(0, static_cast<std::size_t>(last)));
    const std::array<std::uint32_t, 4> percents{100, 50, is_generic(tactic) ? 15U : 100U,
                                                is_generic(tactic) ? 4U : 30U};
    const std::uint32_t percent = percents.at(*between(0, 3));
    const std::array<std::size_t, 4> latest{0, 0, 12, 150};
    return Move{tactic, percent, *between(0, latest.at(*between(0, 3)))};
  });
}

rc::Gen<Recipe> recipes(const Family& family) {
  return rc::gen::exec([family] {
    Recipe r;
    r.attack = *rc::gen::resize(6, rc::gen::container<Attack>(moves(family.network)));
    if (*between(0, 2) == 2) {
      const auto usable = std::ranges::count_if(
          named_attacks(), [&](const auto& a) { return a.attacks_mpc(family.network); });
      const Attack& named =
          named_attacks()[*between(0, static_cast<std::size_t>(usable) - 1)].moves;
      r.attack.insert(r.attack.begin(), named.begin(), named.end());
    }
    r.gates = *rc::gen::resize(static_cast<int>(family.max_gates) - 1,
                               rc::gen::container<std::vector<std::size_t>>(between(0, 1U << 16U)));
    r.gates.push_back(*between(0, 1U << 16U));
    r.q = *between(family.min_q, family.max_q);
    r.spare_parties = *between(0, 6);
    r.spare_corrupt = *between(0, 2);
    r.seating = family.seatings[*between(0, family.seatings.size() - 1)];
    r.small_field = family.small_fields && *between(0, 1) == 1;
    r.boolean = *between(0, 1) == 1;
    r.owner_corrupt = *between(0, 1) == 1;
    r.owners = *between(1, 4);
    r.idealised = family.hybrids ? *between(1, family.network == Network::sync ? 7 : 15) : 0;
    r.seed = *between(0, 1U << 20U);
    return r;
  });
}

Circuit circuit_from(const Recipe& r) {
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
  Circuit circuit{r.boolean ? Domain::bits : Domain::field,
                  std::vector<std::size_t>(r.owners, r.boolean ? 2 : 1),
                  {},
                  {}};
  for (const std::size_t code : r.gates) {
    Gate gate = (r.boolean ? boolean : arithmetic).at(code % 8);
    // Counted back from the newest wire, so that small codes give deep circuits.
    gate.a = WireId(circuit.wires() - 1 - (code / 8 % 64) % circuit.wires());
    gate.b = WireId((code / 512) % circuit.wires());
    circuit.gates.push_back(gate);
  }
  circuit.outputs = {{WireId(circuit.wires() - 1)}, {WireId(r.seed % circuit.wires())}};
  return circuit;
}

Scenario scenario_from(const Family& family, const Recipe& r) {
  Scenario s;
  s.subject = family.subject;
  s.quorum_size = r.q;
  s.seating = r.seating;
  s.conditions.network = family.network;
  s.corrupt_seats = s.committee().f + family.extra_corrupt_seats;
  s.circuit_name = "generated";
  s.circuit = circuit_from(r);

  Conditions& c = s.conditions;
  const bool flat = r.seating == Seating::flat;
  c.n = flat ? r.q : r.q + r.spare_parties;
  c.seed = r.seed;
  c.attack = family.always;
  c.attack.insert(c.attack.end(), r.attack.begin(), r.attack.end());
  c.corrupt =
      corrupt_at_random(c.n, s.corrupt_seats + std::min(r.spare_corrupt, c.n - r.q), r.seed);
  // P_1 deals in the trials of single protocols, and is corrupt half the time.
  if (r.owner_corrupt && c.corrupt.insert(PartyId(1)).second)
    c.corrupt.erase(std::prev(c.corrupt.end()));
  if (r.small_field) {
    c.prime = (r.seating == Seating::paper ? 3 * r.q : r.q) + 1;
    while (!is_prime(c.prime)) ++c.prime;
  }
  if (!flat) c.idealised.insert(Ideal::quorums);
  for (const Ideal part : {Ideal::ba, Ideal::vss, Ideal::cmpc, Ideal::count}) {
    if (((r.idealised << 1U) >> static_cast<unsigned>(part) & 1U) != 0) c.idealised.insert(part);
  }
  s.inputs = random_inputs(s.circuit, Field(c.prime), r.seed);
  validate(s);
  return s;
}

}  // namespace

Search search(const Family& family, std::size_t trials, std::uint64_t seed,
              const std::function<bool(const Scenario&)>& holds) {
  const rc::Gen<Recipe> generator = recipes(family);
  // RapidCheck keeps global state, so threads take turns in it, and let go while a scenario runs.
  static std::mutex in_rapidcheck;
  std::unique_lock turn(in_rapidcheck);
  const auto fails = [&](const Recipe& recipe) {
    turn.unlock();
    const bool failed = !holds(scenario_from(family, recipe));
    turn.lock();
    return failed;
  };
  rc::Random random(Stream(seed, family.subject, family.min_q).word());
  Search result;
  while (result.trials < trials && !result.counterexample) {
    ++result.trials;
    const rc::Shrinkable<Recipe> drawn = generator(random.split(), rc::kNominalSize);
    if (fails(drawn.value())) {
      result.counterexample =
          scenario_from(family, rc::shrinkable::findLocalMin(drawn, fails).first);
    }
  }
  return result;
}

}  // namespace qmpc
