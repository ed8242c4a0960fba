// Whole runs of Build-Quorums at certified sizes.

#include "properties/costs/building.hpp"
#include "properties/extensions/checks.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "runs/quorum_building.hpp"

namespace qmpc {
namespace {

// The adversary picks its parties knowing the graphs.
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
  Conditions c{.n = 256, .seed = effort.seed, .sizes = Sizes::certified};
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

// The largest relative gap between the model of Build-Quorums for some t and an honest run for t.
double building_gap(std::size_t n, std::size_t t, std::size_t modelled_t, const Effort& effort,
                    Sizes sizes = Sizes::scaled) {
  const Conditions c{.n = n, .seed = effort.seed, .sizes = sizes};
  const std::size_t q = n / 4;
  const Cost run = build_quorums(c, blueprint_of(c, t), {}, q).report.cost;
  const StageCost model = predict_building(n, modelled_t, sizes, q).front();

  return std::max({std::abs(model.mean.elements / run.elements_mean - 1),
                   std::abs(model.mean.bytes / run.bytes_mean - 1),
                   std::abs(model.mean.messages / run.messages_mean - 1),
                   std::abs(model.mean.operations / run.operations_mean - 1)});
}

Finding building_model(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const std::size_t largest = effort.deep ? 1024 : 128;
  double gap = 0;
  for (std::size_t n = 32; n <= largest; n *= 2, finding.trials += 2)
    gap = std::max({gap, building_gap(n, n / 32, n / 32, effort),
                    building_gap(n, n / 10, n / 10, effort, Sizes::certified)});
  const std::string measured = fmt::format(
      "n = 32 to {}: the model's means for Build-Quorums, scaled and certified, are within {:.1f}% "
      "of an honest run (limit 10%)",
      largest, 100 * gap);
  finding.require(gap <= 0.1, measured);
  finding.conclude(measured + "; one run at each size, and so no error bound");
  finding.controls.push_back(
      {"the sizes for eight times as many corrupt", building_gap(64, 2, 16, effort) > 0.1});
  return finding;
}

void extended_async_cases(Finding& finding, const Effort& effort) {
  a_straggler_joins_late_and_misses_nothing(Sizes::certified, finding, effort);
  whoever_talk_are_neighbours({std::nullopt, PartyId(50), std::nullopt}, finding, effort);
}

// Two corrupt parties, which now and then hold one of nine elections.
Family captured(Network network) {
  return {.subject = "build-quorums",
          .min_q = 45,
          .max_q = 45,
          .network = network,
          .parties = 45,
          .sizes = Sizes::certified,
          .spare_parties = 20,
          .corrupt_builders = 2};
}

}  // namespace

std::vector<Check> certified_checks() {
  Family whole = whole_async_runs(Sizes::certified);
  whole.private_outputs = true;
  return {{"worst-sets", worst_sets},
          outputs_of("certified-building-outputs",
                     {.subject = "build-quorums", .parties = 24, .sizes = Sizes::certified}, 200),
          outputs_of("async-certified-building-outputs",
                     {.subject = "build-quorums",
                      .min_q = 5,
                      .network = Network::async,
                      .parties = 24,
                      .sizes = Sizes::certified},
                     60),
          outputs_of("certified-threshold-outputs",
                     at_the_threshold(Network::sync, Sizes::certified), 200),
          outputs_of("async-certified-threshold-outputs",
                     at_the_threshold(Network::async, Sizes::certified), 100),
          outputs_of("captured-building-outputs", captured(Network::sync), 200),
          outputs_of("async-captured-building-outputs", captured(Network::async), 100),
          {"building-model", building_model},
          outputs_of("certified-async-outputs", whole, 8),
          cases_of("extended-async-cases",
                   "a party that is held in Build-Quorums at certified sizes, and whom the "
                   "receiver of a private output greets",
                   {extended_async_cases})};
}

}  // namespace qmpc
