#include <cmath>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/report.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/costs/async_model.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/estimate.hpp"
#include "properties/costs/sweep.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {

namespace {

std::string rounds_text(Round rounds) {
  if (rounds >= countless_rounds) return "> 9e+18";
  return rounds > 0 ? fmt::format("{:.3g}", static_cast<double>(rounds)) : "-";
}

// The circuit is made only if it is needed, since `sum` for 2^30 parties would not fit.
void add_costs(Report& report, const Options& options, std::size_t n, std::size_t t, std::size_t q,
               Network network) {
  const std::string name = options.circuit.empty() ? "sum" : options.circuit;
  if (options.width && std::ranges::count(builtin_names, name) != 0)
    throw InputError("plan takes --width only with a circuit file");
  if (options.circuit_info && std::ranges::count(builtin_names, name) != 0)
    throw InputError("--circuit-info is for a circuit file, not a built-in");
  const bool tournament = name == "sum" || name == "product";
  std::optional<Circuit> made;
  const auto circuit = [&] {
    if (!made) made = builtin_circuit(name, n);
    if (!made) made = circuit_from(options).circuit;
    return *made;
  };
  const auto profile_for = [&](const Design& design) {
    if (!tournament) return Profile::of(circuit(), n, design);
    return SweepPoint{.circuit = name, .n = n, .seating = design.seating, .cmpc = design.cmpc}
        .profile();
  };
  const Profile profile = profile_for(Seating::paper);
  const Cmpc cmpc = cmpc_from(options.cmpc, Seating::paper);
  validate(Design(Seating::paper, cmpc), network, {});
  if (profile.owners() > n)
    throw InputError(fmt::format("the circuit has {} input values, but there are only {} parties",
                                 profile.owners(), n));
  report["circuit"] = name;
  report["cmpc"] = name_of(cmpc, cmpc_names);
  report["predicted"] = Json::array();
  report.row(
      "predicted cost",
      fmt::format("of {} ({} gates) per honest party, with the {} CMPC, without Build-Quorums",
                  std::filesystem::path(name).filename().string(), profile.gates,
                  name_of(cmpc, cmpc_names)));
  constexpr std::string_view columns = "{:<10}{:<11}{:<10}{:<10}{:<12}{:<10}{}";
  report.row("", fmt::format(columns, "elements", "(busiest)", "bytes", "messages", "operations",
                             "rounds", "to simulate"));
  const auto brief = [](double x) { return fmt::format("{:.3g}", x); };
  const auto row = [&](const std::string& label, const StageCost& cost, const std::string& last) {
    report.row(
        "  " + label,
        fmt::format(columns, brief(cost.mean.elements), cost.max ? brief(cost.max->elements) : "-",
                    brief(cost.mean.bytes), brief(cost.mean.messages), brief(cost.mean.operations),
                    rounds_text(cost.latency), last));
  };
  if (network == Network::async) {
    for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat}) {
      const std::string gadget = name_of(seating, seating_names);
      const StageCost cost{{}, predict_async(profile, n, q, seating)};
      const Estimate run =
          estimate(profile, {n, t, q, seating, network, seating != Seating::flat, t > 0});
      Json& json = report["predicted"].emplace_back(Json{{"gadget", gadget}, {"cmpc", "bgw"}});
      add_figures(json, cost);
      json["latency"] = nullptr;
      json["estimated_seconds"] = run.seconds;
      json["estimated_bytes"] = std::round(run.bytes);
      row(gadget, cost, duration_text(run.seconds) + ", " + memory_text(run.bytes));
    }
    report.row("", "These are approximate, and for a run in which no agreement needs a coin.");
    return;
  }
  // Build-Quorums has no sizes beyond its own threshold.
  const Costs building = predict_building(n, std::min(t, (n - 1) / 3), usual_sizes(t, network), q);
  std::vector<std::string> totals;
  std::vector<std::string> bounds;
  std::vector<Design> designs{{Seating::paper, cmpc}, {Seating::lean, cmpc}, {Seating::flat, cmpc}};
  if (cmpc == Cmpc::linear)
    designs.emplace_back(Seating::committee, cmpc,
                         Design::committee_of(Design::least_committee(n, t), t));
  for (const Design& design : designs) {
    const std::string gadget = name_of(design.seating, seating_names);
    const bool flat = !in_quorums(design.seating);
    const Profile own = design.places_gates() ? profile_for(design) : profile;
    const Costs costs = forecast(own, circuit, n, q, design, options.seed);
    const StageCost total = flat ? costs.front() : after_building(building, costs).front();
    const Figures worst = predict_costs(own, n, q, design, Conduct::worst).front().mean;
    const Estimate run = estimate(own, {n, t, q, design, network, !flat, t > 0});
    Json& json = report["predicted"].emplace_back(
        Json{{"gadget", gadget}, {"cmpc", name_of(cmpc, cmpc_names)}});
    add_figures(json, costs.front());
    add_figures(json["with_build_quorums"], total);
    json["worst_attack"] = {{"elements_mean", worst.elements},
                            {"bytes_mean", worst.bytes},
                            {"messages_mean", worst.messages}};
    json["estimated_seconds"] = run.seconds;
    json["estimated_bytes"] = std::round(run.bytes);
    row(gadget, costs.front(), duration_text(run.seconds) + ", " + memory_text(run.bytes));
    totals.push_back(gadget + " " + brief(total.mean.elements));
    bounds.push_back(gadget + " " + brief(worst.elements));
  }
  row("+ quorums", building.front(), "");
  report.row("elements in all", fmt::to_string(fmt::join(totals, ", ")));
  report.row("worst attack",
             fmt::format("at most {} elements, without Build-Quorums", fmt::join(bounds, ", ")));
}

}  // namespace

bool plan(const Options& options, const Console& console) {
  constexpr std::size_t most_parties = std::size_t{1} << 32U;
  if (!options.parties) throw InputError("plan needs the number of parties, -n");
  const auto network = named<Network>(options.network.value_or("sync"), network_names, "network");
  const Population population{*options.parties,
                              options.corrupt.value_or(options.corrupt_ids.size()),
                              bad_fraction(network)};
  const auto [n, t, fraction] = population;
  if (n < 4 || n > most_parties)
    throw InputError(fmt::format("the number of parties must be from 4 to 2^32, not {}", n));
  static_cast<void>(corrupt_ids_from(options, n));
  if (options.quorum_size) console.ignore(options, {"--failure"}, "--quorum-size fixes the size");
  if (t > n) throw InputError(fmt::format("{} parties cannot include {} corrupt ones", n, t));
  if (std::isnan(options.failure) || options.failure < 0 || options.failure >= 1)
    throw InputError("--failure must be at least 0 and below 1");
  const auto q =
      options.quorum_size ? options.quorum_size : smallest_quorum_size(population, options.failure);
  if (!q) {
    throw InputError(
        fmt::format("no quorum size will do: with {} of {} corrupt, even all the parties together "
                    "are not a good "
                    "quorum, which needs fewer than 1/{} corrupt",
                    t, n, fraction));
  }
  if (*q < 4 || *q > n)
    throw InputError(fmt::format("a quorum has from 4 to {} seats, not {}", n, *q));
  const double bound = failure_bound(population, *q);

  Report report;
  report["quorum_size"] = *q;
  report["failure_bound"] = bound;
  report["tolerated"] = (*q - 1) / fraction;
  report.row("parties", fmt::format("{}, of which {} corrupt, {}hronous", n, t,
                                    name_of(network, network_names)));
  report.row("quorum size",
             fmt::format("{}, good with up to {} corrupt seats", *q, (*q - 1) / fraction));
  report.row("failure bound",
             fmt::format("{:.3g} ({})", bound,
                         bound < 1 ? "n times the exact chance that a random quorum is bad"
                                   : "nothing is promised at this size"));
  add_costs(report, options, n, t, *q, network);
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
