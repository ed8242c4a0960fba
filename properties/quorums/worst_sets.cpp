// Build-Quorums against an adversary that picks its parties knowing the graphs.

#include "properties/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

Finding worst_sets(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const auto built = [&](Conditions c, std::size_t t, const char* adversary) {
    const Blueprint blueprint = blueprint_of(c, t);
    c.corrupt = worst_corrupt_set(blueprint, t);
    c.attack = attack_named(adversary);
    QuorumBuilding run = build_quorums(c, blueprint);
    finding.expect(c.corrupt.size() == t && run.report.deviations.total > 0);
    return run;
  };
  Conditions c{.n = 256,
               .corrupt = {},
               .attack = {},
               .idealised = {},
               .seed = effort.seed,
               .sizes = Sizes::certified};
  for (const char* adversary : {"break-graph", "capture", "rival-string"}) {
    finding.require(built(c, 25, adversary).string.has_value(),
                    fmt::format("adversary {}: no agreement", adversary));
    ++finding.trials;
  }
  // One election of many is captured, and lies about its winners.
  for (const Network network : {Network::sync, Network::async}) {
    const CertifiedSizes layered{60, network, 12, 5, 1};
    finding.expect(layered.risk(2) == 0);
    const Conditions captured{
        default_prime, 60,     {PartyId(1), PartyId(2)}, attack_named("capture"), {},
        effort.seed,   network};
    const QuorumBuilding outvoted = build_quorums(captured, layered);
    finding.expect(outvoted.bad_elections == 1 && outvoted.string &&
                   outvoted.report.deviations.total > 0);
  }
  finding.conclude(
      "at n = 256 and t = 25, and with a captured election at n = 60, certified sizes agree "
      "against the worst set; fixed cases, and so no error bound");
  c.sizes = Sizes::scaled;
  finding.controls.push_back({"the scaled sizes", effort.in_some_run(40, [&](std::uint64_t seed) {
                                c.seed = seed;
                                return !built(c, 25, "break-graph").string;
                              })});
  return finding;
}

Finding building_at_threshold(const Effort& effort) {
  const auto agrees = [&](std::size_t t, const char* adversary, Network network) {
    const Conditions c{default_prime,
                       21,
                       corrupt_at_random(21, t, effort.seed),
                       attack_named(adversary),
                       {},
                       effort.seed,
                       network,
                       false,
                       Sizes::printed};
    const QuorumBuilding run = build_quorums(c, blueprint_of(c, 5));
    return run.string && run.bad_elections == 0 && run.report.deviations.total > 0;
  };
  Finding finding{Evidence::sampled};
  for (const Network network : {Network::sync, Network::async}) {
    for (const char* adversary : {"random", "silent", "rival-string"}) {
      finding.expect(agrees(5, adversary, network));
    }
  }
  finding.conclude(
      "5 of 21 parties cheat, in both networks and with nothing idealised; fixed cases, and so no "
      "error bound");
  finding.controls.push_back({"6 of 21, asynchronously", !agrees(6, "silent", Network::async)});
  return finding;
}

}  // namespace

Check building_at_threshold_check() { return {"building-at-threshold", building_at_threshold}; }
Check worst_sets_check() { return {"worst-sets", worst_sets}; }

Check certified_building_outputs_check() {
  return outputs_of("certified-building-outputs",
                    {.subject = "build-quorums", .parties = 24, .sizes = Sizes::certified}, 200);
}

Check async_certified_building_outputs_check() {
  return outputs_of("async-certified-building-outputs",
                    {.subject = "build-quorums",
                     .min_q = 5,
                     .network = Network::async,
                     .parties = 24,
                     .sizes = Sizes::certified},
                    60);
}

}  // namespace qmpc
