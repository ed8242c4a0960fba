// Holds Thresh-Count, repaired and as printed, to the model in proofs/async/.

#include "impl/paper/counting/thresh_count.hpp"
#include "properties/engine/event_log.hpp"
#include "properties/engine/model_check.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

// For each party: where its own flag goes, and then the flags that it may forward. They come from
// the tapes and not from the run, so the model works out each destination for itself.
std::string choices_of(const CountTree& tree, std::uint64_t seed) {
  std::string table;
  for (std::size_t i = 1; i <= tree.parameters().n; ++i) {
    table += std::to_string(Stream(seed, "flag", i).below(tree.entries().count));
    if (i <= tree.size() && tree[NodeId(i - 1)].role == CountTree::Role::collection) {
      const std::size_t j = tree[NodeId(i - 1)].subtree;
      Stream tape(seed, "node", i);
      for (std::size_t k = 0; k < tree.parameters().subtrees[j].cap; ++k)
        table += fmt::format(" {}", tape.below(tree.leaves(j + 1).count));
    }
    table += ',';
  }
  return table;
}

std::optional<EventLog::Letter> count_letter(const Field& field, const Envelope& e) {
  constexpr std::array names{"flag", "count", "done"};
  if (e.from == trusted_party) return EventLog::Letter{std::nullopt, e.to.value() - 1, "raise"};
  return EventLog::Letter{e.from.value() - 1, e.to.value() - 1,
                          names.at(decode<Notification>(field, e.payload).value().signal)};
}

struct CountReplay {
  std::string verdict;
  bool fired = false;

  [[nodiscard]] bool same() const { return verdict.starts_with("same"); }
  [[nodiscard]] bool within_quotas() const { return verdict == "same, within the quotas"; }
};

// `model` names the model's parameters. The first tau parties to set their flags are marked.
CountReplay replay_count(const Proofs& proofs, const std::string& model,
                         const CountParameters& parameters, std::size_t flags, std::uint64_t seed) {
  const CountTree tree(parameters);
  const Field field;
  std::set<std::size_t> marked;
  EventLog log([&](const Envelope& e) {
    if (e.from == trusted_party && marked.size() < parameters.threshold)
      marked.insert(e.to.value() - 1);
    return count_letter(field, e);
  });
  const auto watch = [&](Process& party) -> Process& {
    return log.watch(party,
                     [&log, &own = dynamic_cast<ThreshCount&>(party), told = false]() mutable {
                       if (own.done() && !std::exchange(told, true)) log.output("done");
                     });
  };
  const CountProbes probes{watch, seed / 6 % 4 == 0 ? 2U : 1U};
  const CountRun run = run_count(tree, flags, count_schedule(seed), seed, nullptr, probes);
  return {
      proofs.ask("async-replayer", fmt::format("{}\t{}\t{}\n\n{}", model, fmt::join(marked, " "),
                                               choices_of(tree, seed), log.text())),
      run.fired};
}

std::string repaired_model(const CountParameters& p) {
  return fmt::format("repaired-count\t{} {} {}", p.n, p.threshold, p.subtrees.size());
}

// A leaf's share of 14 log n flags needs a large n for a deep tree. With a share of 8 or more there
// is still a party for each node, and loads do leave the quotas.
CountParameters generated_count(Dice& dice, bool full_size) {
  const std::size_t n = full_size ? 1024 + dice.below(1025) : 2 + dice.below(300);
  const std::size_t tau = 1 + dice.below(dice.percent(50) ? n : (n + 1) / 2);
  return CountParameters::repaired(n, tau, full_size ? 14 : real(8 + dice.below(12)) / log_of(n));
}

Control count_control(const Proofs& proofs, const Effort& effort, const char* name,
                      std::size_t flags, void (*change)(CountParameters&)) {
  const CountParameters right = CountParameters::repaired(256, 100, 2);
  CountParameters wrong = right;
  change(wrong);
  Control control{name};
  control.caught = effort.in_some_run(100, [&](std::uint64_t seed) {
    const CountReplay replay = replay_count(proofs, repaired_model(right), wrong, flags, seed);
    control.how = replay.verdict;
    return !replay.same();
  });
  return control;
}

Finding count_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = proofs_for(finding, effort);
  if (proofs == nullptr) return finding;
  std::size_t within = 0;
  std::size_t stalls = 0;
  for (; finding.trials < effort.trials(120); ++finding.trials) {
    const std::uint64_t seed = effort.seed_of(finding.trials);
    Dice dice(seed);
    const CountParameters p = generated_count(dice, finding.trials % 20 == 0);
    const std::size_t tau = p.threshold;
    const std::size_t flags =
        std::array{tau - 1, tau, tau, tau + dice.below(p.n - tau + 1), p.n}.at(dice.below(5));
    const CountReplay replay = replay_count(*proofs, repaired_model(p), p, flags, seed);
    const std::string which = fmt::format("n = {}, tau = {}, {} flags: ", p.n, tau, flags);
    finding.require(replay.same(), which + replay.verdict);
    finding.require(replay.fired || !replay.within_quotas(), which + "a stall within the quotas");
    within += replay.within_quotas() && !p.subtrees.empty() ? 1U : 0U;
    stalls += flags >= tau && !replay.fired ? 1U : 0U;
  }
  finding.scope = fmt::format(
      "{} generated runs under six schedulers, up to n = 301 with small shares and up to n = 2048 "
      "with the paper's",
      finding.trials);
  finding.require(within > 0, "no tree with leaves was within the quotas", Failure::undecided);
  finding.conclude(fmt::format(
      "upon each event, each party sent what the model does and stopped when it does, in {}; {} "
      "had leaves within the quotas, and {} stalled outside them; {}",
      finding.scope, within, stalls, zero_failure_bound(finding.trials)));
  if (effort.hurried) return finding;
  finding.controls = {count_control(*proofs, effort, "one flag too much credit", 99,
                                    [](CountParameters& p) { ++p.subtrees.front().credit; }),
                      count_control(*proofs, effort, "leaves that report one flag late", 100,
                                    [](CountParameters& p) { ++p.subtrees.back().quota; }),
                      count_control(*proofs, effort, "filters that pass too few flags", 256,
                                    [](CountParameters& p) { p.filter_cap /= 2; })};
  return finding;
}

}  // namespace

const Check count_replay_check{"count-replay", count_replay};

void add_proved_stalls(Demonstration& shown, const Effort& effort) {
  const Proofs* proofs = effort.proofs ? Proofs::find() : nullptr;
  if (proofs == nullptr) return;
  // The thresholds of the theorem on all flags, of a run that fires, and of a run with filters.
  for (const std::size_t tau :
       {std::size_t{1793}, std::size_t{1232}, 155 + effort.seed_of(0) % 869}) {
    const CountReplay replay = replay_count(*proofs, fmt::format("printed-count\t11 {}", tau),
                                            printed_count(2048, tau), 2048, effort.seed_of(tau));
    if (replay.same()) continue;
    shown.confirmed = false;
    shown.as_printed = fmt::format("at tau = {} it is not the model: {}", tau, replay.verdict);
    return;
  }
  // The control: the repaired protocol must not pass for the printed one.
  const CountParameters repaired = CountParameters::repaired(2048, 1793);
  if (replay_count(*proofs, "printed-count\t11 1793", repaired, 1793, effort.seed).same()) {
    shown.confirmed = false;
    shown.as_printed = "the replay cannot tell the repaired protocol from the printed one";
    return;
  }
  for (const char* name : {"printed_count_misses_threshold", "printed_count_never_fires"}) {
    if (const auto found = proofs->theorems().find(name); found != proofs->theorems().end())
      shown.theorems.insert(*found);
  }
}

}  // namespace qmpc
