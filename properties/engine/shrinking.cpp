#include "properties/engine/shrinking.hpp"

#include "adversaries/corruption.hpp"
#include "adversaries/recipe.hpp"

namespace qmpc {
namespace {

class Shrinker {
 public:
  Shrinker(Scenario scenario, const std::function<bool(const Scenario&)>& fails)
      : best_(std::move(scenario)), fails_(&fails) {}

  Scenario run() {
    const Breaks breaks = std::bind_front(&Shrinker::attacks_by, this);
    while (fewer_seats() || with_fewer_moves(best_.conditions.attack, breaks) || fewer_gates() ||
           fewer_owners() || with_plainer_moves(best_.conditions.attack, breaks)) {
    }
    return best_;
  }

 private:
  bool takes(const Scenario& candidate) {
    try {
      validate(candidate);
      if (!(*fails_)(candidate)) return false;
    } catch (const InputError&) {
      return false;
    }
    best_ = candidate;
    return true;
  }

  // It is as far beyond the threshold as before.
  bool resized(std::size_t q, std::size_t n) {
    Scenario s = best_;
    s.quorum_size = q;
    s.conditions.n = n;
    const std::size_t had = best_.committee().f;
    if (s.committee().f == 0 && had > 0) return false;
    s.corrupt_seats =
        std::min(s.corrupt_seats, s.committee().f + std::max(s.corrupt_seats, had) - had);
    while (s.inputs.size() > n) drop_last_owner(s);
    for (std::optional<PartyId>& to : s.circuit.receivers) {
      if (to) to = std::min(*to, PartyId(n));
    }
    const std::size_t t = std::min(best_.conditions.corrupt.size(), s.corrupt_seats);
    for (std::size_t k = 0; k < shrinking_seeds && t < n; ++k) {
      s.conditions.seed = best_.conditions.seed + k;
      PartySet& corrupt = s.conditions.corrupt = corrupt_at_random(n, t, s.conditions.seed);
      // P_1 deals in the trials of single protocols.
      if (t > 0 && !best_.conditions.honest(PartyId(1)) && corrupt.emplace(1).second)
        corrupt.erase(std::prev(corrupt.end()));
      if (takes(s)) return true;
    }
    return false;
  }

  bool fewer_seats() {
    const std::size_t q = best_.quorum_size;
    for (std::size_t less = 4; less < q; less += 1 + less / 12) {
      if (resized(less, less) || resized(less, less + 1)) return true;
    }
    for (std::size_t spare = 0; q + spare < best_.conditions.n; spare += 1 + spare / 2) {
      if (resized(q, q + spare)) return true;
    }
    return false;
  }

  bool attacks_by(const Attack& attack, std::size_t tries) {
    Scenario s = best_;
    s.conditions.attack = attack;
    for (std::size_t k = 0; k < tries; ++k, ++s.conditions.seed) {
      if (takes(s)) return true;
    }
    return false;
  }

  // Whoever read one of these wires reads `instead`, which comes before them.
  static void cut_wires(Scenario& s, std::size_t first, std::size_t count, WireId instead) {
    const auto move = [&](WireId& wire) {
      if (wire.value() >= first)
        wire = wire.value() < first + count ? instead : WireId(wire.value() - count);
    };
    for (Gate& gate : s.circuit.gates) {
      move(gate.a);
      move(gate.b);
    }
    for (std::vector<WireId>& value : s.circuit.outputs) std::ranges::for_each(value, move);
    s.integers.reset();
    s.names = {};
    s.circuit_name = "shrunk";
  }

  static void drop_last_owner(Scenario& s) {
    const std::size_t width = s.circuit.input_widths.back();
    std::erase_if(s.slots,
                  [&](const InputSlot& slot) { return slot.owner.value() == s.inputs.size(); });
    s.inputs.pop_back();
    s.circuit.input_widths.pop_back();
    s.circuit.bit_inputs.resize(std::min(s.circuit.bit_inputs.size(), s.inputs.size()));
    cut_wires(s, s.circuit.input_wires(), width, WireId(0));
  }

  bool fewer_owners() {
    if (best_.inputs.size() < 2) return false;
    Scenario s = best_;
    drop_last_owner(s);
    return takes(s);
  }

  // Runs of gates, from half of them down to one, but no more than 64 runs of one length.
  bool fewer_gates() {
    const std::size_t gates = best_.circuit.gates.size();
    for (std::size_t run = gates / 2; run > 0 && gates / run <= 64; run /= 2) {
      for (std::size_t end = gates; end >= run; end -= run) {
        Scenario s = best_;
        const auto first = s.circuit.gates.begin() + static_cast<std::ptrdiff_t>(end - run);
        s.circuit.gates.erase(first, first + static_cast<std::ptrdiff_t>(run));
        const std::size_t wire = s.circuit.input_wires() + end - run;
        cut_wires(s, wire, run, WireId(std::max<std::size_t>(wire, 1) - 1));
        if (takes(s)) return true;
      }
    }
    return false;
  }

  Scenario best_;
  const std::function<bool(const Scenario&)>* fails_;
};

}  // namespace

Scenario shrunk(Scenario scenario, const std::function<bool(const Scenario&)>& fails) {
  return Shrinker(std::move(scenario), fails).run();
}

}  // namespace qmpc
