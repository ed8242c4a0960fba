#include "impl/circuits/gates.hpp"
#include "properties/checks/checks.hpp"
#include "properties/checks/view_check.hpp"
#include "properties/controls/flaws.hpp"
#include "properties/controls/printed_simulators.hpp"

namespace qmpc {
namespace {

// (x1 * x2 + x3) * x1, and x1 * x2 + x3 itself.
Circuit three_gates() {
  return {Domain::field,
          {1, 1, 1},
          {gates::multiply(WireId(0), WireId(1)), gates::add(WireId(3), WireId(2)),
           gates::multiply(WireId(4), WireId(0))},
          {{WireId(5)}, {WireId(4)}}};
}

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

// Every comparison above replaces the honest tapes by chosen ones, so the seeded tapes of a run
// need a check of their own: no draw may come twice, whether at one party or at two.
std::size_t repeated_draws(const Conditions& conditions, const Flaw& flaw = {}) {
  Values drawn;
  const auto draw = [&](Tape& tape) {
    Values some(100);
    tape.draw(Use::mask, some);
    if (flaw.spoil_draw) flaw.spoil_draw(Use::mask, some);
    drawn.insert(drawn.end(), some.begin(), some.end());
  };
  const auto roster = std::make_shared<const Roster>(everybody(conditions.n));
  const auto program = [&](AsyncParty& party) {
    const Channel me = party.settle({}, roster, SeatId(party.id().value() - 1));
    draw(me.tape());
    draw(me.for_coin().tape());
  };
  World(conditions, {}).run_async(program, conditions.n);
  return drawn.size() - std::set(drawn.begin(), drawn.end()).size();
}

Finding separate_tapes(const Effort& effort) {
  const Conditions conditions{
      .n = 100, .corrupt = {}, .attack = {}, .idealised = {}, .seed = effort.seed};
  Finding finding{Evidence::sampled, true, {}, 200 * conditions.n};
  finding.require(repeated_draws(conditions) == 0, "a draw came twice");
  finding.conclude(
      "no two draws of 100 parties are equal; uniform ones would be with chance below 1e-10");
  finding.controls.push_back({zero_mask, repeated_draws(conditions, flaws::zero_masks()) > 0});
  return finding;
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
          {"separate-tapes", separate_tapes},
          {"product-every-tape", product_every_tape},
          {"output-views",
           [](const Effort& e) { return output_views(e, Evidence::exact, default_prime); }},
          {"output-every-tape",
           [](const Effort& e) { return output_views(e, Evidence::exhaustive, 5); }}};
}

}  // namespace qmpc
