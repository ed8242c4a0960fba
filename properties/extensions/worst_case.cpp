// No corrupt behaviour within the threshold pushes an honest party past the model's bound.

#include "impl/blocks/sync/broadcast.hpp"
#include "properties/costs/model.hpp"
#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

// The largest share of its bound that a message, or a party's traffic in a stage, has reached.
double share_of_bound(const Scenario& s, Conduct conduct) {
  const Conditions& c = s.conditions;
  std::map<std::uint32_t, double> longest;
  for (const Instances& some : instances_of(Profile::of(s.circuit, c.n, s.design()), c.n,
                                            s.quorum_size, s.design(), conduct)) {
    for (const auto& [type, bytes] : some.bill.longest())
      longest[tag_named(type)] = std::max(longest[tag_named(type)], bytes);
  }
  double share = 0;
  const Tap measure = [&](Round, const Envelope& e) {
    if (c.honest(e.from))
      share = std::max(share, real(e.payload.size()) / longest[e.payload.tag()]);
  };
  Meter sent = evaluate(s, {.tap = measure}).report.meter;
  Meter bound = predict_meter(s.circuit, c.n, s.design(), s.quorums(), conduct);
  for (const Stage stage : sent.stages()) {
    for (const PartyId party : everybody(c.n)) {
      if (!c.honest(party)) continue;
      for (const auto measured :
           {&Meter::Load::elements, &Meter::Load::bytes, &Meter::Load::messages}) {
        if (const std::uint64_t used = sent.at(stage, party).*measured; used > 0)
          share = std::max(share, ratio(used, bound.at(stage, party).*measured));
      }
    }
  }
  return share;
}

// With a limit that an honest run only just meets, every attack must still lose.
bool meets_no_limit(const Scenario& s, std::size_t divisor = 1) {
  Scenario honest = s;
  honest.conditions.attack.clear();
  std::size_t limit = 0;
  const Tap longest = [&](Round, const Envelope& e) { limit = std::max(limit, e.payload.size()); };
  if (!evaluate(honest, {.tap = longest}).faults.empty()) return false;
  const auto lower = [&](PartyId, Process& party) {
    dynamic_cast<Party&>(party).limit_messages(limit / divisor);
  };
  try {
    return evaluate(s, {.before_run = lower}).faults.empty();
  } catch (const InputError&) {
    return false;
  }
}

Finding message_sizes(const Effort& effort) {
  using enum Seating;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  const auto within = [](Scenario s) {
    s.conditions.monitored = false;
    return share_of_bound(s, Conduct::worst) <= 1 && meets_no_limit(s);
  };
  const std::vector<std::pair<Family, std::size_t>> campaigns{
      {{.max_q = 8, .seatings = {lean, flat}, .max_gates = 3}, 40},
      {{.max_q = 4, .seatings = {paper}, .max_gates = 2}, 6},
      {{.max_q = 10, .seatings = {lean, flat, committee}, .cmpc = Cmpc::linear}, 60},
      {{.seatings = {random_committee, disjoint}, .cmpc = Cmpc::linear, .spare_parties = 16}, 30},
      {{.max_q = 4, .seatings = {paper}, .max_gates = 2, .cmpc = Cmpc::linear}, 4}};
  for (auto [family, trials] : campaigns) {
    family.small_fields = false;
    family.schedules = both_schedules;
    const Search found =
        search(family, effort.trials(trials), effort.seed, within, !effort.hurried);
    finding.trials += found.trials;
    if (found.counterexample)
      finding.fail(Failure::fault, "a generated attack passes the bound", found.counterexample);
  }
  Example wide{.n = 10,
               .q = 10,
               .corrupt = {2, 5, 9},
               .seating = flat,
               .circuit = *builtin_circuit("product", 10),
               .seed = effort.seed};
  // No list may grow with the batch, which is here longer than any that a seat accepts.
  Example batched{.seating = flat, .circuit = {Domain::field, {1, 1}, {}, {}}, .seed = effort.seed};
  for (std::size_t k = 0; k < 40; ++k) {
    batched.circuit.gates.push_back(gates::multiply(WireId(k % 2), WireId(1)));
    batched.circuit.outputs.push_back({WireId(2 + k)});
  }
  // The linear CMPC's messages grow as seats are dismissed: its deals, and its lists of them.
  Example shrinking{.n = 7,
                    .q = 7,
                    .corrupt = {2, 5},
                    .seating = flat,
                    .circuit = batched.circuit,
                    .seed = effort.seed,
                    .cmpc = Cmpc::linear};
  Example moving = shrinking;
  moving.seating = lean;
  shrinking.circuit.outputs.resize(1);
  for (const std::string_view name : every_adversary()) {
    for (Example example : {wide, batched, shrinking, moving}) {
      example.attack = attack_named(name);
      finding.require(within(example.scenario()), fmt::format("{} passes the bound", name));
      ++finding.trials;
    }
  }
  Example listed{.n = 19,
                 .q = 19,
                 .corrupt = {2, 3, 5, 7, 9, 11},
                 .attack = {{Tactic::false_accusation}},
                 .circuit = {Domain::bits, {60}, {}, {{}}},
                 .seed = effort.seed,
                 .cmpc = Cmpc::linear};
  for (std::size_t k = 0; k < 60; ++k) listed.circuit.outputs[0].emplace_back(k);
  finding.require(within(listed.scenario()), "a long list of dismissed seats passes the bound");
  finding.conclude(
      "under generated attacks on both kinds of CMPC at q = 4 to 10, and each named one at q = 10 "
      "and on 40 products, no message of an honest party and none of its counters of traffic "
      "passes the bound, and none meets a limit that an honest run does not; " +
      zero_failure_bound(finding.trials));
  wide.attack = attack_named("false-complaint");
  finding.controls.push_back({"the sizes of an honest run as the bound",
                              share_of_bound(wide.scenario(), Conduct::honest) > 1});
  finding.controls.push_back(
      {"half the limit that an honest run needs", !meets_no_limit(wide.scenario(), 2)});
  return finding;
}

}  // namespace

const Check message_sizes_check{"message-sizes", message_sizes};
}  // namespace qmpc
