#include <fmt/format.h>

#include "impl/circuits/gates.hpp"
#include "properties/checks/checks.hpp"
#include "properties/controls/flaws.hpp"
#include "properties/controls/printed_simulators.hpp"
#include "properties/search/examples.hpp"
#include "properties/trials/subjects.hpp"
#include "properties/views/compare.hpp"

namespace qmpc {
namespace {

using Names = std::vector<std::string_view>;

Names every_adversary() {
  Names names;
  for (const NamedAttack& attack : named_attacks()) {
    if (!attack.async_only) names.push_back(attack.name);
  }
  return names;
}

// (x1 * x2 + x3) * x1, and x1 * x2 + x3 itself.
Circuit three_gates() {
  return {Domain::field,
          {1, 1, 1},
          {gates::multiply(WireId(0), WireId(1)), gates::add(WireId(3), WireId(2)),
           gates::multiply(WireId(4), WireId(0))},
          {{WireId(5)}, {WireId(4)}}};
}

// Builds up a finding from comparisons of one strength.
class ViewCheck {
 public:
  ViewCheck(Evidence evidence, const Effort& effort) : effort_(effort), finding_{evidence} {}

  // The example against each adversary, with P_1 (who deals) honest and then corrupt.
  ViewCheck& against(Example example, const Names& adversaries,
                     const std::vector<std::string>& subjects = {}) {
    const bool both = effort_.deep || adversaries.size() > 2;
    for (int pass = 0; pass < (both ? 2 : 1); ++pass, example.corrupt.front() = 1) {
      for (const std::string_view name : adversaries) {
        example.attack = attack_named(name);
        const Worlds worlds(scenario_of(example), subjects);
        const Comparison comparison = compare(example.prime, worlds.real(), worlds.ideal());
        if (!comparison.same() && finding_.passed) finding_.counterexample = worlds.scenario();
        record(comparison, fmt::format("q = {}, adversary {}", example.q, name));
        if (worlds.deviations().total > 0) ++attacked_;
        finding_.idealised.merge(Idealised(worlds.scenario().conditions.idealised));
      }
    }
    sizes_.insert(example.q);
    return *this;
  }

  // Also at q = 5 and q = 7, where f is 2, if the effort allows.
  ViewCheck& at_each_size(Example example) {
    against(example, every_adversary());
    for (const std::size_t q : {5U, 7U}) {
      example.n = example.q = q;
      if (q == 7) example.corrupt.push_back(6);
      against(example, effort_.deep ? every_adversary() : Names{"random"});
    }
    return *this;
  }

  ViewCheck& same(std::uint64_t prime, const Sampler& real, const Sampler& ideal) {
    record(compare(prime, real, ideal), "the unbroken protocol");
    return *this;
  }

  ViewCheck& rejects(const std::string& name, std::uint64_t prime, const Sampler& real,
                     const Sampler& ideal) {
    const Comparison comparison = compare(prime, real, ideal);
    finding_.controls.push_back({name, comparison.different(), comparison.detail});
    return *this;
  }

  // A control counts only if its outputs are right, so that nothing but the views gives it away.
  ViewCheck& rejects(const std::string& name, const Worlds& worlds, const Flaw& flaw = {}) {
    const Field field(worlds.scenario().conditions.prime);
    rejects(name, field.prime(), worlds.real(flaw), worlds.ideal());
    SeededTape tape(field, Stream(effort_.seed, "control"));
    with_flaw(flaw, tape, [&](const World::Probes& probes) {
      if (!check(worlds.scenario(), probes).faults.empty())
        finding_.controls.back() = {name, false, "its outputs are wrong"};
    });
    return *this;
  }
  ViewCheck& rejects(const std::string& name, const Example& example, const Flaw& flaw) {
    return rejects(name, Worlds(scenario_of(example)), flaw);
  }

  ViewCheck& rejects_one_seat_more(Example example) {
    example.corrupt = {3, 4};
    Scenario scenario = scenario_of(example);
    ++scenario.corrupt_seats;
    return rejects("f + 1 corrupt seats", Worlds(scenario));
  }

  [[nodiscard]] Scenario scenario_of(Example example) const {
    example.seed = effort_.seed;
    return example.scenario();
  }

  Finding done() {
    finding_.require(sizes_.empty() || attacked_ > 0, "no adversary ever deviated");
    finding_.conclude(
        sizes_.empty()
            ? first_detail_
            : fmt::format("{} comparisons at q = {}, {} with deviations; the first: {}",
                          comparisons_, fmt::join(sizes_, ", "), attacked_, first_detail_));
    return finding_;
  }

 private:
  [[nodiscard]] Comparison compare(std::uint64_t prime, const Sampler& real,
                                   const Sampler& ideal) const {
    const Field field(prime);
    if (finding_.evidence == Evidence::exhaustive) return compare_exhaustively(field, real, ideal);
    if (finding_.evidence == Evidence::exact)
      return compare_exactly(field, real, ideal, effort_.seed);
    return compare_by_sampling(field, real, ideal, effort_.seed,
                               {.testing = effort_.deep ? 10000U : 2000U});
  }

  void record(const Comparison& comparison, const std::string& where) {
    if (comparisons_++ == 0) first_detail_ = comparison.detail;
    finding_.trials += comparison.runs;
    finding_.require(comparison.same(), where + ": " + comparison.detail);
  }

  Effort effort_;
  Finding finding_;
  std::size_t comparisons_ = 0;
  std::size_t attacked_ = 0;
  std::set<std::size_t> sizes_;
  std::string first_detail_;
};

constexpr const char* low_degree = "sharing degree one too low";
constexpr const char* zero_mask = "a zero mask";
constexpr const char* reused_mask = "one mask for two gates";
constexpr const char* never_zero = "coefficients that are never zero";
constexpr const char* stale = "a product shared without fresh randomness";
constexpr const char* unrefreshed = "a product opened without fresh randomness";
constexpr const char* dummies = "the paper's dummy-input simulator";

Finding vss_views(const Effort& effort) {
  const Example member{.subject = "vss-share"};
  const Example guest{.subject = "vss-share", .n = 12};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(member)
      .against(guest, every_adversary())
      .rejects(low_degree, member, flaws::degree_too_low())
      .done();
}

Finding vss_every_tape(const Effort& effort) {
  const Example e{.subject = "vss-share", .prime = 5};
  return ViewCheck(Evidence::exhaustive, effort)
      .against(e, every_adversary())
      .rejects(low_degree, e, flaws::degree_too_low())
      .rejects(never_zero, e, flaws::nonzero_coefficients())
      .done();
}

Finding reconst_views(const Effort& effort) {
  ViewCheck check(Evidence::exact, effort);
  Scenario other = check.scenario_of({.subject = "vss-reconst"});
  const Worlds honest(other);
  other.inputs[0][0] = Field().add(other.inputs[0][0], Element{1});
  return check.at_each_size({.subject = "vss-reconst"})
      .rejects("another secret", default_prime, Worlds(other).real(), honest.ideal())
      .done();
}

Finding cmpc_views(const Effort& effort) {
  Example e{.subject = "cmpc", .circuit = three_gates()};
  e.circuit.gates.back() = gates::multiply(WireId(2), WireId(0));
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary())
      .rejects(low_degree, e, flaws::degree_too_low())
      .done();
}

Finding gen_rand_views(const Effort& effort) {
  const Example e{.subject = "gen-rand"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .rejects(low_degree, e, flaws::degree_too_low())
      .rejects(zero_mask, e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

Finding input_views(const Effort& effort) {
  const Example e{.subject = "input", .circuit = {Domain::bits, {2}, {}, {{WireId(0)}}}};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .rejects(low_degree, e, flaws::degree_too_low())
      .rejects(zero_mask, e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

Finding input_every_tape(const Effort& effort) {
  const Example e{.subject = "input", .prime = 5};
  return ViewCheck(Evidence::exhaustive, effort)
      .against(e, every_adversary())
      .rejects(never_zero, e, flaws::nonzero_coefficients())
      .rejects(zero_mask, e, flaws::zero_masks())
      .done();
}

Finding addition_views(const Effort& effort) {
  const Example e{.subject = "gadget",
                  .circuit = Example::one_gate(gates::add(WireId(0), WireId(1)))};
  ViewCheck check(Evidence::exact, effort);
  return check.at_each_size(e)
      .rejects(zero_mask, e, flaws::zero_masks())
      .rejects(dummies, with_printed_circuit_eval_simulator(check.scenario_of(e)))
      .done();
}

Finding multiplication_views(const Effort& effort) {
  const Example e{.subject = "gadget"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .rejects(low_degree, e, flaws::degree_too_low())
      .rejects(stale, e, flaws::stale_product())
      .rejects_one_seat_more(e)
      .done();
}

Finding paper_gadget_views(const Effort& effort) {
  const Example e{.subject = "gadget", .seating = Seating::paper};
  Example addition = e;
  addition.circuit = Example::one_gate(gates::add(WireId(0), WireId(1)));
  return ViewCheck(Evidence::exact, effort)
      .against(e, effort.deep ? every_adversary() : Names{"wrong-product"})
      .against(addition, {"random"})
      .rejects(zero_mask, addition, flaws::zero_masks())
      .done();
}

Finding product_every_tape(const Effort& effort) {
  const Field field(7);
  const Sampler simulator = flaws::opened_product_simulator(field, {6});
  return ViewCheck(Evidence::exhaustive, effort)
      .same(7, flaws::opened_product(field, {2}, {3}, true), simulator)
      .rejects(unrefreshed, 7, flaws::opened_product(field, {2}, {3}, false), simulator)
      .done();
}

Finding output_views(const Effort& effort, Evidence evidence, std::uint64_t prime) {
  const Example e{.subject = "output", .n = 9, .prime = prime};
  ViewCheck check(evidence, effort);
  // A dummy mask of 0 happens to be right when the true mask is 0, so the control needs a seed
  // at which it is not.
  check.against(e, every_adversary()).rejects(dummies, with_printed_output_simulator(e.scenario()));
  if (evidence == Evidence::exact) check.at_each_size(e);
  return check.done();
}

Finding mpc_views(const Effort& effort) {
  const Example e{.n = 5, .corrupt = {3}, .circuit = three_gates()};
  const Example flat{.seating = Seating::flat};
  const Example fewer_corrupt{
      .n = 7, .q = 7, .circuit = Example::one_gate(gates::add(WireId(0), WireId(1)))};
  return ViewCheck(Evidence::exact, effort)
      .against(e, effort.deep ? every_adversary() : Names{"random", "bad-dealer", "wrong-product"})
      .against(flat, every_adversary())
      .against(fewer_corrupt, {"wrong-share"})
      .rejects(reused_mask, Example{.circuit = three_gates()}, flaws::one_mask_for_all_gates())
      .done();
}

Finding mpc_samples(const Effort& effort) {
  Example e{.corrupt = {3}, .prime = 5, .circuit = three_gates()};
  e.circuit.gates.pop_back();
  e.circuit.outputs = {{WireId(4)}};
  const Field field(5);
  return ViewCheck(Evidence::sampled, effort)
      .against(e, {"wrong-product"})
      .rejects(reused_mask, e, flaws::one_mask_for_all_gates())
      .rejects(unrefreshed, 5, flaws::opened_product(field, {2}, {3}, false),
               flaws::opened_product_simulator(field, {1}))
      .done();
}

// Two pairs of like instances, each pair in step, so that a replayed message fits where it lands.
Finding composition(const Effort& effort) {
  const std::vector<std::string> subjects{"gen-rand", "gen-rand", "gadget", "gadget", "input"};
  const Example e{.subject = "gen-rand"};
  ViewCheck check(Evidence::exact, effort);
  const Worlds twice(check.scenario_of(e), {"gen-rand", "gen-rand"});
  return check.against(e, {"replay", "random"}, subjects)
      .rejects(reused_mask, twice, flaws::one_mask_for_all_gates())
      .done();
}

}  // namespace

std::vector<Check> view_checks() {
  return {{"paper-gadget-views", paper_gadget_views},
          {"mpc-samples", mpc_samples},
          {"mpc-views", mpc_views},
          {"composition", composition},
          {"multiplication-views", multiplication_views},
          {"input-views", input_views},
          {"cmpc-views", cmpc_views},
          {"addition-views", addition_views},
          {"input-every-tape", input_every_tape},
          {"gen-rand-views", gen_rand_views},
          {"vss-views", vss_views},
          {"vss-every-tape", vss_every_tape},
          {"reconst-views", reconst_views},
          {"product-every-tape", product_every_tape},
          {"output-views",
           [](const Effort& e) { return output_views(e, Evidence::exact, default_prime); }},
          {"output-every-tape",
           [](const Effort& e) { return output_views(e, Evidence::exhaustive, 5); }}};
}

}  // namespace qmpc
