#include <algorithm>

#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "cli/room.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "runs/words.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc::cli {
namespace {

Json quorum_lists(const Quorums& quorums) {
  Json lists = Json::array();
  for (const Roster& quorum : quorums) {
    Json& ids = lists.emplace_back();
    for (const PartyId party : quorum) ids.push_back(party.value());
  }
  return lists;
}

void add_quorums(Report& report, const Conditions& c, const Quorums& quorums, std::size_t q) {
  std::vector<std::size_t> seats(c.n + 1);
  for (const Roster& quorum : quorums) {
    for (const PartyId party : quorum) ++seats[party.value()];
  }
  const std::size_t bad = spec::count_bad(quorums, c.corrupt, c.network);
  const auto expected =
      static_cast<double>(static_cast<long double>(c.n) *
                          bad_quorum_chance({c.n, c.corrupt.size(), bad_fraction(c.network)}, q));
  report["quorum_size"] = q;
  report["bad_quorums"] = bad;
  report["seats_max"] = std::ranges::max(seats);
  if (quorums.empty()) return;
  report.row("quorums", fmt::format("{} of {} seats; no party has more than {}", c.n, q,
                                    std::ranges::max(seats)));
  report.row("bad quorums", fmt::format("{}, where chance gives {:.2g} on average", bad, expected));
}

}  // namespace

bool quorums(const Options& options, const Console& console) {
  Request request = options;
  if (options.as_printed) request.sizes = "printed";
  Conditions c = conditions_from(request, options.parties.value_or(256), Threshold::quorums);
  if (c.idealised.contains(Ideal::quorums))
    throw InputError("this command runs the real Build-Quorums; --ideal may name ba, vss and coin");
  for (const Ideal part : {Ideal::cmpc, Ideal::count, Ideal::coin}) {
    if ((part != Ideal::coin || c.network == Network::sync) && c.idealised.erase(part) > 0)
      console.note(
          no_effect("--ideal " + name_of(part, ideal_names), "Build-Quorums does not call it"));
  }
  const std::size_t q = quorum_size_from(options, c);
  validate_quorum_size(c.n, q);
  Cluster* const cluster = console.cluster_for(c);
  if (cluster == nullptr && !console.leads()) return true;
  warn_of_size(estimate_building({.n = c.n,
                                  .t = c.corrupt.size(),
                                  .q = q,
                                  .network = c.network,
                                  .builds_quorums = true,
                                  .sizes = c.sizes,
                                  .failure = c.failure}),
               memory_available(), console.err);
  const QuorumBuilding built =
      build_quorums(c, blueprint_of(c, c.corrupt.size()), {.cluster = cluster}, q);

  Report report;
  report["agreed"] = built.string.has_value();
  report.row("parties", fmt::format("{}, {}hronous", c.n, name_of(c.network, network_names)));
  add_building(report, c, built);
  add_run(report, c, built.report, assumptions(c));
  const Quorums agreed =
      built.string ? quorums_from(c.derivation, *built.string, c.n, q) : Quorums();
  if (options.json) report["quorums"] = quorum_lists(agreed);
  add_quorums(report, c, agreed, q);
  add_failure_bound(report, failure_bound({c.n, c.corrupt.size(), bad_fraction(c.network)}, q),
                    building_risk(c));
  report.row("agreed", built.string ? "yes: every honest party holds the same quorums" : "NO");
  report.print(console.out, options.json);
  return built.string.has_value();
}

}  // namespace qmpc::cli
