#include "cli/plan_tables.hpp"

#include <cmath>

#include "cli/figures.hpp"
#include "properties/costs/async_model.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/estimate.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

std::string figure(double x) { return fmt::format("{:.3g}", x); }

std::string rounds_text(Round rounds) {
  if (rounds >= countless_rounds) return "> 9e+18";
  return rounds > 0 ? fmt::format("{:.3g}", static_cast<double>(rounds)) : "-";
}

std::string bytes_text(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB"}) {
    if (bytes < 999.5) return figure(bytes) + " " + unit;
    bytes /= 1000;
  }
  return bytes < 999.5 ? figure(bytes) + " TB" : fmt::format("{:.2g} B", bytes * 1e12);
}

// Beyond the threat model, which is the same for all.
std::vector<std::string> assumed_by(const Candidate& candidate) {
  if (candidate.failure_bound >= 1)
    return {"enough of its seats are honest, which t does not ensure"};
  if (candidate.failure_bound == 0) return {};
  return {"the corrupt parties are fixed before the seats are drawn"};
}

}  // namespace

void add_designs(Report& report, const Brief& brief) {
  const bool sync = brief.network == Network::sync;
  report["rtt"] = brief.link.rtt_milliseconds;
  report["bandwidth"] = brief.link.megabits;
  report["designs"] = Json::array();
  report.row("designs",
             sync ? fmt::format("fastest first, with Build-Quorums and nobody cheating. Time is "
                                "rounds times {:g} ms,",
                                brief.link.rtt_milliseconds / 2)
                  : "fastest first, roughly, without Build-Quorums or coins. Time is just");
  report.row("", fmt::format("{} at {:g} Mbit/s",
                             sync ? "plus the busiest party's bytes" : "the mean's bytes",
                             brief.link.megabits));
  constexpr std::string_view columns = "{:<18}{:<8}{:<16}{:<10}{:<10}{:<10}{:<14}{}";
  report.row("", fmt::format(columns, "gadget", "CMPC", "quorums x seats", "mean", "busiest",
                             "rounds", "time", "fails"));
  std::set<std::string> assumptions;
  for (const Candidate& each : ranked_designs(brief)) {
    const Design& design = each.design;
    const std::size_t quorums = design.quorum_count(brief.population.n);
    const std::vector<std::string> assumes = assumed_by(each);
    Json& json =
        report["designs"].emplace_back(Json{{"gadget", name_of(design.seating, seating_names)},
                                            {"cmpc", name_of(design.cmpc, cmpc_names)},
                                            {"quorum_size", design.committee.size},
                                            {"quorum_count", quorums},
                                            {"seconds", each.seconds},
                                            {"total_failure_bound", each.failure_bound},
                                            {"assumes", assumes}});
    add_figures(json, each.cost);
    if (!sync) json["latency"] = nullptr;
    for (const std::string& text : assumes)
      assumptions.insert(fmt::format("where it fails {}: {}",
                                     each.failure_bound < 1 ? "by chance" : "with a bound of 1",
                                     text));
    report.row("", fmt::format(columns, name_of(design.seating, seating_names),
                               name_of(design.cmpc, cmpc_names),
                               fmt::format("{} x {}", quorums, design.committee.size),
                               bytes_text(each.cost.mean.bytes),
                               each.cost.max ? bytes_text(each.cost.max->bytes) : "-",
                               rounds_text(each.cost.latency), duration_text(each.seconds),
                               fmt::format("{:.2g}", each.failure_bound)));
  }
  for (const std::string& text : assumptions) report.row("assumes", text);
}

void add_predictions(Report& report, const Brief& brief, std::size_t q, Cmpc cmpc) {
  const std::size_t n = brief.population.n;
  const std::size_t t = brief.population.t;
  const Network network = brief.network;
  const Profile profile = brief.profile(Seating::paper);
  report["cmpc"] = name_of(cmpc, cmpc_names);
  report["predicted"] = Json::array();
  report.row("predicted cost",
             fmt::format("per honest party, with the {} CMPC, without Build-Quorums",
                         name_of(cmpc, cmpc_names)));
  constexpr std::string_view columns = "{:<10}{:<11}{:<10}{:<10}{:<12}{:<10}{}";
  report.row("", fmt::format(columns, "elements", "(busiest)", "bytes", "messages", "operations",
                             "rounds", "to simulate"));
  const auto row = [&](const std::string& label, const StageCost& cost, const std::string& last) {
    report.row("  " + label,
               fmt::format(columns, figure(cost.mean.elements),
                           cost.max ? figure(cost.max->elements) : "-", figure(cost.mean.bytes),
                           figure(cost.mean.messages), figure(cost.mean.operations),
                           rounds_text(cost.latency), last));
  };
  const auto shape_of = [&](const Design& design) {
    RunShape shape{n, t, q, design, network, in_quorums(design.seating), t > 0};
    shape.failure = brief.failure;
    return shape;
  };
  if (network == Network::async) {
    for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat}) {
      const std::string gadget = name_of(seating, seating_names);
      const StageCost cost{{}, predict_async(profile, n, q, seating)};
      const Estimate run = estimate(profile, shape_of(seating));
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
  const Costs building =
      predict_building(n, std::min(t, (n - 1) / 3), Sizes::certified, q, brief.failure);
  std::vector<std::string> totals;
  std::vector<std::string> bounds;
  std::vector<Design> designs{{Seating::paper, cmpc}, {Seating::lean, cmpc}, {Seating::flat, cmpc}};
  if (cmpc == Cmpc::linear)
    designs.emplace_back(Seating::committee, cmpc,
                         Design::committee_of(Design::least_committee(n, t), t));
  for (const Design& design : designs) {
    const std::string gadget = name_of(design.seating, seating_names);
    const bool flat = !in_quorums(design.seating);
    const Profile own = design.places_gates() ? brief.profile(design) : profile;
    const Costs costs = forecast(own, brief.circuit, n, q, design, brief.seed);
    const StageCost total = flat ? costs.front() : after_building(building, costs).front();
    const Figures worst = predict_costs(own, n, q, design, Conduct::worst).front().mean;
    const Estimate run = estimate(own, shape_of(design));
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
    totals.push_back(gadget + " " + figure(total.mean.elements));
    bounds.push_back(gadget + " " + figure(worst.elements));
  }
  row("+ quorums", building.front(), "");
  report.row("elements in all", fmt::to_string(fmt::join(totals, ", ")));
  report.row("worst attack",
             fmt::format("at most {} elements, without Build-Quorums", fmt::join(bounds, ", ")));
}

}  // namespace qmpc::cli
