#include <cmath>
#include <filesystem>
#include <numeric>

#include "cli/commands.hpp"
#include "cli/plan_tables.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

// The circuit is made only if it is needed, since `sum` for 2^30 parties would not fit.
class PlannedCircuit {
 public:
  PlannedCircuit(const Options& options, std::size_t n) : options_(&options) {
    point_.n = n;
    point_.circuit = options.circuit.empty() ? "sum" : options.circuit;
    if (options.plan.gates) {
      if (*options.plan.gates > std::size_t{1} << 50U) throw InputError("that is too many gates");
      point_.circuit = "random";
      point_.gates = *options.plan.gates;
      point_.depth = options.plan.depth.value_or(usual_depth(n, point_.gates));
    }
    const bool file = !options.plan.gates && std::ranges::count(builtin_names, name()) == 0;
    if (options.width && !file) throw InputError("plan takes --width only with a circuit file");
    if (options.circuit_info && !file)
      throw InputError("--circuit-info is for a circuit file, not a built-in");
    has_formula_ = options.plan.gates || name() == "sum" || name() == "product";
  }

  [[nodiscard]] const std::string& name() const { return point_.circuit; }

  const Circuit& whole() {
    if (!made_) made_ = has_formula_ ? point_.whole_circuit() : builtin_circuit(name(), point_.n);
    if (!made_) made_ = circuit_from(*options_).circuit;
    return *made_;
  }

  // All designs that place no gates have the same.
  const Profile& profile(const Design& asked) {
    const Design design = asked.places_gates() ? asked : Design(Seating::flat);
    const std::pair key(design.seating, design.quorum_count(point_.n));
    if (!profiles_.contains(key)) {
      SweepPoint point = point_;
      point.seating = design.seating;
      point.cmpc = design.cmpc;
      point.q = design.committee.size;
      point.quorums = design.quorums;
      profiles_[key] = has_formula_ ? point.profile() : Profile::of(whole(), point.n, design);
    }
    return profiles_.at(key);
  }

 private:
  const Options* options_;
  SweepPoint point_;
  bool has_formula_ = false;
  std::optional<Circuit> made_;
  std::map<std::pair<Seating, std::size_t>, Profile> profiles_;
};

void read_bad_share(const std::string& text, Population& population) {
  const std::vector<std::string_view> parts = split(text, '/');
  const auto part = [&](std::size_t k) {
    return parts.size() == 2 ? integer_in<std::size_t>(parts[k]).value_or(0) : 0;
  };
  if (part(0) == 0 || part(0) > part(1) || part(1) > 100)
    throw InputError(
        "--bad-from takes a share such as 1/2, above 0, at most 1, and with a denominator of at "
        "most 100; not " +
        excerpt(text));
  population.numerator = part(0) / std::gcd(part(0), part(1));
  population.bad_fraction = part(1) / std::gcd(part(0), part(1));
}

Population population_from(const Options& options, Network network) {
  if (!options.parties) throw InputError("plan needs the number of parties, -n");
  const std::size_t n = *options.parties;
  if (n < 4 || n > std::size_t{1} << 32U)
    throw InputError(fmt::format("the number of parties must be from 4 to 2^32, not {}", n));
  Population population{n, options.corrupt.value_or(corrupt_ids_from(options, n).size()),
                        bad_fraction(network)};
  if (const std::optional<double> share = options.plan.corrupt_share) {
    if (std::isnan(*share) || *share < 0 || *share >= 1)
      throw InputError("--corrupt-share must be at least 0 and below 1");
    population.t = share_of(n, *share);
  }
  if (population.t > n)
    throw InputError(fmt::format("{} parties cannot include {} corrupt ones", n, population.t));
  if (options.plan.bad_from) read_bad_share(*options.plan.bad_from, population);
  population.quorums = options.plan.committees.value_or(n);
  if (population.quorums == 0) throw InputError("--committees must be at least 1");
  return population;
}

std::size_t add_size(Report& report, const Options& options, const Population& population) {
  const auto q =
      options.quorum_size ? options.quorum_size : smallest_quorum_size(population, options.failure);
  if (!q) {
    throw InputError(
        fmt::format("no quorum size will do: with {} of {} corrupt, even all the parties together "
                    "are not a good "
                    "quorum, which needs fewer than {}/{} corrupt",
                    population.t, population.n, population.numerator, population.bad_fraction));
  }
  if (*q < 4 || *q > population.n)
    throw InputError(fmt::format("a quorum has from 4 to {} seats, not {}", population.n, *q));
  const double bound = failure_bound(population, *q);
  const std::size_t tolerated = (*q * population.numerator - 1) / population.bad_fraction;
  report["quorum_size"] = *q;
  report["failure_bound"] = bound;
  report["tolerated"] = tolerated;
  report.row("quorum size", fmt::format("{}, good with up to {} corrupt seats", *q, tolerated));
  report.row(
      "failure bound",
      fmt::format("{:.3g} ({})", bound,
                  bound < 1 ? fmt::format("{} times the exact chance that a random quorum is bad",
                                          population.quorums)
                            : "nothing is promised at this size"));
  return *q;
}

void add_costs(Report& report, const Options& options, Brief brief, std::size_t q) {
  const Link& link = brief.link;
  if (!std::isfinite(link.rtt_milliseconds) || link.rtt_milliseconds < 0)
    throw InputError("--rtt must be at least 0");
  if (!std::isfinite(link.megabits) || link.megabits < 1e-6)
    throw InputError("--bandwidth must be at least 0.000001");
  const Cmpc cmpc = cmpc_from(options.cmpc, Seating::paper);
  validate(Design(Seating::paper, cmpc), brief.network, {});
  const std::size_t n = brief.population.n;
  const std::size_t t = brief.population.t;
  if (brief.quorums > 0) {
    Design disjoint(Seating::disjoint, Cmpc::linear, {}, Schedule::pipelined, brief.quorums);
    validate(disjoint, brief.network, {});
    validate_quorum_count(
        n,
        options.quorum_size ? q : planned_quorum_size(n, t, brief.network, brief.failure, disjoint),
        brief.quorums);
  }
  PlannedCircuit circuit(options, n);
  brief.profile = [&](const Design& design) { return circuit.profile(design); };
  brief.circuit = [&] { return circuit.whole(); };
  const Profile& profile = circuit.profile(Seating::paper);
  if (profile.owners() > n)
    throw InputError(fmt::format("the circuit has {} input values, but there are only {} parties",
                                 profile.owners(), n));

  const double total =
      std::min(1.0, failure_bound(brief.population, q) +
                        CertifiedSizes::of(n, t, brief.network, brief.failure).risk(t));
  report["total_failure_bound"] = total;
  report.row("", fmt::format("{:.3g} with Build-Quorums", total));
  report["circuit"] = circuit.name();
  report.row("circuit",
             fmt::format("{}: {} gates", std::filesystem::path(circuit.name()).filename().string(),
                         profile.gates));
  add_designs(report, brief);
  add_predictions(report, brief, q, cmpc);
}

}  // namespace

bool plan(const Options& options, const Console& console) {
  const auto network = named<Network>(options.network.value_or("sync"), network_names, "network");
  const Population population = population_from(options, network);
  validate_failure(options.failure);
  const bool only_sizes = options.plan.committees || options.plan.bad_from;
  if (options.quorum_size && (only_sizes || options.failure >= CertifiedSizes::most_risk))
    console.ignore(options, {"--failure"}, "--quorum-size fixes the size");

  Report report;
  report.row("parties", fmt::format("{}, of which {} corrupt, {}hronous", population.n,
                                    population.t, name_of(network, network_names)));
  const std::size_t q = add_size(report, options, population);
  if (only_sizes) {
    report["total_failure_bound"] = failure_bound(population, q);
    console.ignore(options,
                   {"--circuit", "--circuit-info", "--width", "--cmpc", "--gates", "--depth",
                    "--quorums", "--rtt", "--bandwidth"},
                   "--committees and --bad-from only size committees");
  } else {
    add_costs(report, options,
              {population, network, options.failure, options.quorum_size,
               quorum_count_from(options), options.plan.link, options.seed},
              q);
  }
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
