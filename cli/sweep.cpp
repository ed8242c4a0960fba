#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "cli/figures.hpp"
#include "cli/progress.hpp"
#include "properties/costs/crossover.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {

namespace {

constexpr std::size_t most_swept_parties = std::size_t{1} << 30U;

double corrupt_share(const Options& options, double usual) {
  const double share = options.sweep.corrupt_share.value_or(usual);
  if (std::isnan(share) || share < 0 || share >= 1)
    throw InputError("--corrupt-share must be at least 0 and below 1");
  return share;
}

// Adds the point at each size and depth that was asked for.
void add_shapes(const Options::Sweep& asked, SweepPoint point, std::vector<SweepPoint>& points) {
  if (!point.has_layers()) {
    if (!asked.gates.empty() || !asked.depths.empty() ||
        asked.gates_per_party != std::vector<std::size_t>{1})
      throw InputError(
          "only the layered circuit, or the random one, takes a number of gates or a depth");
    point.gates = point.profile().gates;
    point.depth = point.profile().layers;
    points.push_back(point);
    return;
  }
  for (const std::size_t size : asked.gates.empty() ? asked.gates_per_party : asked.gates) {
    if (size > (asked.gates.empty() ? 1U << 20U : std::size_t{1} << 50U))
      throw InputError("that is too many gates");
    point.gates = asked.gates.empty() ? size * point.n : size;
    const std::size_t usual = usual_depth(point.n, point.gates);
    for (const std::size_t depth : asked.depths.empty() ? std::vector{usual} : asked.depths) {
      point.depth = depth;
      points.push_back(point);
    }
  }
}

std::vector<Design> designs_from(const Options::Sweep& asked,
                                 const std::vector<std::string>& usual) {
  std::vector<Design> designs;
  const std::vector<std::string>& names = asked.cmpcs.empty() ? usual : asked.cmpcs;
  for (const std::string& gadget : asked.gadgets) {
    const auto seating = named<Seating>(gadget, seating_names, "gadget");
    if (names.empty()) designs.emplace_back(seating, cmpc_from({}, seating));
    for (const std::string& name : names) designs.emplace_back(seating, cmpc_from(name, seating));
  }
  return designs;
}

SweepPoint point_at(const Options& options, std::size_t n, Network network, const Design& design) {
  if (n < 4 || n > most_swept_parties)
    throw InputError(fmt::format("the number of parties must be from 4 to 2^30, not {}", n));
  SweepPoint point{.circuit = options.sweep.circuit,
                   .n = n,
                   .seating = design.seating,
                   .network = network,
                   .idealised = {},
                   .seed = options.seed,
                   .cmpc = design.cmpc,
                   .quorums = design.seating == Seating::disjoint ? quorum_count_from(options) : 0,
                   .failure = options.failure};
  point.t = options.corrupt.value_or(share_of(n, corrupt_share(options, 0)));
  if (point.t >= n || (point.t * bad_fraction(network) >= n && !options.beyond_threshold)) {
    throw InputError(
        fmt::format("{} corrupt parties out of {} is outside the theorem for --network {}, which "
                    "needs t < n/{}",
                    point.t, n, name_of(network, network_names), bad_fraction(network)));
  }
  if (options.quorum_size) {
    point.q = *options.quorum_size;
  } else {
    point.q = planned_quorum_size(n, point.t, network, point.failure, point.design());
  }
  validate_quorum_size(n, point.q);
  validate_quorum_count(n, point.q, point.quorums);
  if (design.seating == Seating::flat) point.q = n;
  point.adversary = options.adversary.value_or(point.t > 0 ? "random" : "none");
  static_cast<void>(attack_named(point.adversary));
  for (const std::string& part : options.ideal)
    point.idealised.insert(named<Ideal>(part, ideal_names, "part to idealise"));
  if (!options.sweep.build_quorums) point.idealised.insert(Ideal::quorums);
  validate(design, network, point.idealised);
  for (const Ideal part : uncalled(point.idealised, design, network)) point.idealised.erase(part);
  return point;
}

std::vector<SweepPoint> points_from(const Options& options) {
  const std::vector<std::size_t> usual{16,        64,        256,       1U << 10U,
                                       1U << 15U, 1U << 20U, 1U << 25U, most_swept_parties};
  std::vector<SweepPoint> points;
  const std::vector<Design> designs = designs_from(options.sweep, {});
  const std::vector<std::string>& asked = options.sweep.networks;
  for (const std::string& name :
       asked.empty() ? std::vector<std::string>{"sync", "async"} : asked) {
    const auto network = named<Network>(name, network_names, "network");
    for (const Design& design : designs) {
      if (asked.empty() && network == Network::async && design.cmpc == Cmpc::linear) continue;
      for (const std::size_t n : options.sweep.parties.empty() ? usual : options.sweep.parties)
        add_shapes(options.sweep, point_at(options, n, network, design), points);
    }
  }
  return points;
}

void add_rows(Json& rows, const SweepPoint& p, const Costs& costs, bool measured) {
  Idealised idealised = measured ? p.idealised : Idealised{Ideal::quorums};
  if (!in_quorums(p.seating) || p.builds_quorums()) idealised.erase(Ideal::quorums);
  const double bound = p.failure_bound();
  for (const StageCost& cost : costs) {
    add_figures(rows.emplace_back(
                    Json{{"source", measured ? "measured" : "predicted"},
                         {"network", name_of(p.network, network_names)},
                         {"gadget", name_of(p.seating, seating_names)},
                         {"circuit", p.circuit},
                         {"parties", p.n},
                         {"gates", p.gates},
                         {"depth", p.depth},
                         {"t", p.t},
                         {"quorum_size", p.q},
                         {"adversary", measured ? p.adversary : "none"},
                         {"idealised", names_of(idealised)},
                         {"stage", cost.stage ? name_of(*cost.stage, stage_names) : "total"}}),
                cost);
    rows.back()["cmpc"] = name_of(p.cmpc, cmpc_names);
    rows.back()["bytes_per_gate"] = cost.mean.bytes / static_cast<double>(p.gates);
    rows.back()["quorum_count"] = p.design().quorum_count(p.n);
    rows.back()["total_failure_bound"] = bound;
  }
}

std::vector<std::size_t> baselines_from(const std::vector<std::string>& names) {
  std::vector<std::size_t> chosen;
  for (const std::string& name : names) {
    for (std::size_t b = 0; name == "all" && b < baseline_names.size(); ++b) chosen.push_back(b);
    if (name != "all")
      chosen.push_back(static_cast<std::size_t>(named<Baseline>(name, baseline_names, "baseline")));
  }
  if (chosen.empty()) chosen.push_back(static_cast<std::size_t>(Baseline::best));
  return chosen;
}

// There is no bound on the operations under attack.
void add_leads(Json& row, const Crossover::value_type& from, std::size_t contest) {
  for (std::size_t k = 0; k < measures.size() - (contest == 0 ? 0 : 1); ++k) {
    const std::size_t n = from.at(contest).at(k);
    row[fmt::format("{}{}_from", contests.at(contest).prefix, measures.at(k).first)] =
        n == 0 ? Json() : Json(n);
  }
}

Json crossover_rows(const Options& options) {
  const double share = corrupt_share(options, 0.1);
  // Nearer to a third, quorums have millions of seats and take minutes to size.
  if (share > 0.3) throw InputError("--crossover takes a --corrupt-share of at most 0.3");
  if (options.corrupt || options.quorum_size || options.quorums || !options.sweep.parties.empty() ||
      !options.sweep.gates.empty())
    throw InputError(
        "--crossover varies n, t, m and q itself; give --corrupt-share or --gates-per-party");
  std::vector<SweepPoint> points;
  add_shapes(options.sweep,
             {.circuit = options.sweep.circuit, .n = 1U << 20U, .failure = options.failure},
             points);
  Json rows = Json::array();
  std::vector<Design> designs = designs_from(options.sweep, {"bgw", "linear"});
  std::erase_if(designs, [](const Design& design) { return !in_quorums(design.seating); });
  if (designs.empty()) throw InputError("--crossover is for seatings in quorums; see --baseline");
  std::erase_if(designs, [&](const Design& design) {
    return needs_linear_cmpc(design.seating) && design.cmpc == Cmpc::bgw &&
           options.sweep.cmpcs.empty();
  });
  for (const Design& design : designs) validate(design, Network::sync, {});
  const std::vector<std::size_t> baselines = baselines_from(options.sweep.baselines);
  for (const SweepPoint& point : points) {
    static_cast<void>(point.profile());
    const std::vector<Crossover> from = find_crossovers(point, share, designs);
    for (std::size_t k = 0; k < designs.size() * baselines.size(); ++k) {
      const std::size_t m = k / baselines.size();
      const std::size_t b = baselines[k % baselines.size()];
      Json& row = rows.emplace_back(
          Json{{"source", "predicted"},
               {"gadget", name_of(designs[m].seating, seating_names)},
               {"circuit", point.circuit},
               {"gates_per_party", std::max<std::size_t>(point.gates / point.n, 1)},
               {"depth", point.has_layers() ? Json(point.depth) : Json()},
               {"corrupt_share", share}});
      add_leads(row, from[m].at(b), 0);
      row["cmpc"] = name_of(designs[m].cmpc, cmpc_names);
      row["baseline"] = baseline_names.at(b);
      for (std::size_t c = 1; c < contests.size(); ++c) add_leads(row, from[m].at(b), c);
      row["failure"] = options.failure;
    }
  }
  return rows;
}

// Says which options no point has used, and which points are outside the theorems.
void comment_on(const std::vector<SweepPoint>& points, const Options& options,
                const Console& console) {
  const auto no_point = [&](const auto& test) { return std::ranges::none_of(points, test); };
  for (const std::string& name : options.ideal) {
    const auto part = named<Ideal>(name, ideal_names, "part to idealise");
    if (no_point([&](const SweepPoint& p) { return p.idealised.contains(part); }))
      console.note(no_effect("--ideal " + name, "no point calls it"));
  }
  if (no_point([](const SweepPoint& p) { return p.seating != Seating::flat; }))
    console.ignore(options, {"--quorum-size"}, "the flat seating has all the parties");
  if (no_point([](const SweepPoint& p) { return p.seating == Seating::disjoint; }))
    console.ignore(options, {"--quorums"}, "it is for --gadget disjoint");
  if (no_point([&](const SweepPoint& p) {
        return p.builds_quorums() || (in_quorums(p.seating) && !options.quorum_size);
      }))
    console.ignore(options, {"--failure"}, "no point sizes anything by chance");
  if (no_point([](const SweepPoint& p) { return p.builds_quorums(); }))
    console.ignore(options, {"--build-quorums"}, "no point has quorums to build");
  if (!no_point(
          [](const SweepPoint& p) { return p.seating == Seating::committee && p.q <= 3 * p.t; }))
    console.note(
        "a committee of fewer than 3t + 1 is outside the theorems: it assumes that under a third "
        "of its members are corrupt");
}

void comment_on_crossover(const Options& options, const Console& console) {
  constexpr std::string_view why =
      "--crossover runs nothing, and its model is of a synchronous network";
  bool asynchronous = false;
  for (const std::string& name : options.sweep.networks)
    asynchronous = named<Network>(name, network_names, "network") == Network::async || asynchronous;
  for (const std::string& part : options.ideal)
    static_cast<void>(named<Ideal>(part, ideal_names, "part to idealise"));
  static_cast<void>(attack_named(options.adversary.value_or("none")));
  if (asynchronous) console.note(no_effect("--network async", why));
  console.ignore(options, {"--adversary", "--ideal", "--budget", "--seed", "--beyond-threshold"},
                 why);
  console.ignore(options, {"--build-quorums"}, "--crossover always counts Build-Quorums");
}

// No cell can hold a comma or a quote.
std::string csv_cell(const Json& value) {
  if (value.is_array())
    return fmt::to_string(fmt::join(value.get<std::vector<std::string>>(), " "));
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{:.9g}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

void print_csv(std::ostream& out, const Json& rows) {
  for (const Json& row : rows) {
    std::vector<std::string> keys;
    std::vector<std::string> cells;
    for (const auto& [key, value] : row.items()) {
      keys.push_back(key);
      cells.push_back(csv_cell(value));
    }
    if (&row == &rows.front()) out << fmt::format("{}\n", fmt::join(keys, ","));
    out << fmt::format("{}\n", fmt::join(cells, ","));
  }
}

}  // namespace

bool sweep(const Options& options, const Console& console) {
  if (std::isnan(options.sweep.budget) || options.sweep.budget < 0)
    throw InputError("--budget must be at least 0");
  validate_failure(options.failure);
  if (options.sweep.crossover) comment_on_crossover(options, console);
  Json rows = options.sweep.crossover ? crossover_rows(options) : Json::array();
  const std::vector<SweepPoint> points =
      options.sweep.crossover ? std::vector<SweepPoint>() : points_from(options);
  if (!options.sweep.crossover) comment_on(points, options, console);
  const std::vector<SweepResult> results = [&] {
    Progress progress(console.err);
    return qmpc::sweep(points, options.sweep.budget, console.cluster, progress.counting("points"));
  }();
  std::size_t unmeasured = 0;
  bool match = true;
  for (std::size_t i = 0; i < points.size(); ++i) {
    add_rows(rows, points[i], results[i].measured, true);
    add_rows(rows, points[i], results[i].predicted, false);
    if (results[i].measured.empty()) ++unmeasured;
    if (!results[i].match)
      console.err << fmt::format(
          "qmpc: the run with {} parties differs from the spec, at seed {}\n", points[i].n,
          options.seed);
    match = match && results[i].match;
  }
  if (options.json) {
    console.out << Json{{"rows", rows}, {"unmeasured", unmeasured}, {"match", match}}.dump()
                << '\n';
  } else {
    print_csv(console.out, rows);
  }
  if (unmeasured > 0) {
    console.err << fmt::format(
        "qmpc: {} of {} points were too large to run within --budget {}; only synchronous ones are "
        "predicted\n",
        unmeasured, points.size(), options.sweep.budget);
  }
  return match;
}

}  // namespace qmpc::cli
