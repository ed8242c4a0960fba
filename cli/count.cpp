#include "cli/commands.hpp"
#include "cli/common/report.hpp"
#include "runs/count_run.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

constexpr std::size_t default_counters = 2048;
constexpr std::size_t max_counters = std::size_t{1} << 24U;

std::pair<const char*, CountParameters> choose_variant(const Options& options, std::size_t n) {
  if (options.as_printed) return {"as printed", printed_count(n, options.threshold)};
  if (options.naive) return {"naive tree", naive_count(n, options.threshold)};
  return {"repaired", CountParameters::repaired(n, options.threshold)};
}

void add_tree(Report& report, const CountTree& tree) {
  using enum CountTree::Role;
  const std::size_t subtrees = tree.parameters().subtrees.size();
  const std::size_t nodes = tree.size() - tree.count(filter);
  const std::size_t filter_leaves = tree.count(filter) == 0 ? 0 : tree.entries().count;
  report["tree"] = {{"subtrees", subtrees},
                    {"nodes", nodes},
                    {"collection_nodes", tree.count(collection)},
                    {"filter_leaves", filter_leaves}};
  report.row("count tree",
             fmt::format("{} subtrees, {} nodes, {} collection nodes, {} filter leaves", subtrees,
                         nodes, tree.count(collection), filter_leaves));
}

}  // namespace

bool count(const Options& options, const Console& console) {
  const std::size_t n = options.parties.value_or(default_counters);
  if (n > max_counters)
    throw InputError(fmt::format("count takes at most {} parties, not {}", max_counters, n));
  if (options.corrupt.value_or(options.corrupt_ids.size()) > 0) {
    throw InputError(
        "Thresh-Count is for honest parties (Section 6); `eval --network async` runs it on quorums "
        "under attack");
  }
  if (options.network.value_or("async") != "async")
    throw InputError("Thresh-Count runs on --network async");
  const auto [variant, parameters] = choose_variant(options, n);
  const CountTree tree(parameters);
  const std::size_t flags = options.flags.value_or(options.threshold);
  if (flags > n) throw InputError(fmt::format("{} parties cannot raise {} flags", n, flags));
  std::string adversary = options.adversary.value_or("none");
  if (adversary != "none" &&
      std::ranges::none_of(attack_named(adversary), is_scheduling, &Ploy::tactic)) {
    console.ignore(options, {"--adversary"},
                   "all parties are honest, and this one is no scheduler");
    adversary = "none";
  }
  const CountRun run =
      run_count(tree, flags, attack_named(adversary), options.seed, console.cluster);

  Report report;
  report["fired"] = run.fired;
  report["parties"] = n;
  report["threshold"] = options.threshold;
  report["flags"] = flags;
  report["corrupt"] = report["idealised"] = report["assumes"] = Json::array();
  report["deviations"] = 0;
  report.row("Thresh-Count", fmt::format("{}: {} parties, threshold {}, {} flags", variant, n,
                                         options.threshold, flags));
  report["seed"] = options.seed;
  report.row("seed", std::to_string(options.seed));
  report.row("schedule", adversary == "none" ? "random" : adversary);
  add_tree(report, tree);
  report["cost"] = cost_json(run.cost);
  report.row("load per party", fmt::format("{} messages sent and {} received at most",
                                           run.cost.messages_max, run.cost.received_max));
  report.row("latency", fmt::format("{} messages in a chain", run.cost.latency));
  report.row("fired", run.fired ? "yes" : "no");
  add_verdict(report, run.faults);
  report.print(console.out, options.json);
  return run.faults.empty();
}

}  // namespace qmpc::cli
