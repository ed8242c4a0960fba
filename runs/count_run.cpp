#include "runs/count_run.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "adversaries/corruption.hpp"
#include "adversaries/scheduler.hpp"
#include "impl/paper/counting/thresh_count.hpp"
#include "impl/runtime/simulator/gather.hpp"
#include "spec/error.hpp"
#include "spec/functionalities/thresh_count.hpp"

namespace qmpc {

CountRun run_count(const CountTree& tree, std::size_t flags, const Attack& schedule,
                   std::uint64_t seed, Cluster* cluster, const CountProbes& probes) {
  const std::size_t n = tree.parameters().n;
  const ThreshCount::Setup setup(tree);
  const auto is = [&](const Envelope& e, Signal signal) {
    return e.payload == setup.notifications.at(static_cast<std::size_t>(signal));
  };
  std::vector<ThreshCount> parties;
  parties.reserve(n);
  for (std::size_t i = 1; i <= n; ++i) parties.emplace_back(setup, PartyId(i), seed);

  CountRun run{
      false, {}, {}, std::vector<std::size_t>(tree.size()), std::vector<bool>(tree.size())};
  spec::ThreshCount ideal(tree.parameters().threshold);
  bool early = false;
  Scheduler scheduler(schedule, {}, (n + 7) / 8, 1, seed);
  AsyncNetwork network(
      n, {}, scheduler,
      [&](Round /*depth*/, const Envelope& e) {
        early = early || (parties.front().done() && !ideal.reached());
        if (e.from == trusted_party) {
          ideal.raise(e.to);
        } else if (is(e, Signal::flag)) {
          ++run.flags_at[e.to.value() - 1];
        } else if (is(e, Signal::count)) {
          run.counted[e.from.value() - 1] = true;
        }
      },
      cluster);
  for (std::size_t i = 1; i <= n; ++i)
    network.attach(PartyId(i), probes.wrap ? probes.wrap(parties[i - 1]) : parties[i - 1]);
  for (const PartyId party : some_parties(n, flags, Stream(seed, "flags"))) {
    for (std::size_t k = 0; k < probes.raises; ++k)
      network.inject(party, {}, setup.notifications.front());
  }
  run.cost = network.run();

  std::size_t told = 0;
  for (const auto count : gather(cluster, std::ranges::count_if(parties, &ThreshCount::done)))
    told += static_cast<std::size_t>(count);
  run.fired = told == n;
  if (early) run.faults.emplace_back("it fired before the threshold was reached");
  if (ideal.reached() && !run.fired)
    run.faults.push_back(fmt::format("it stalled: {} of {} parties were told", told, n));
  return run;
}

CountParameters printed_count(std::size_t n, std::size_t threshold) {
  CountParameters p{CountParameters::repaired(n, threshold).n, threshold, {}};
  const double log_n = std::log2(static_cast<double>(n));
  const auto times_log = [&](double factor) {
    return static_cast<std::size_t>(std::ceil(factor * log_n));
  };
  const double rounded_up = std::ceil(std::log2(static_cast<double>(threshold) / (14 * log_n)));
  if (rounded_up < 1)
    throw InputError(
        fmt::format("as printed, D is {:.0f} here, so a flag has no collection subtree to go to",
                    rounded_up + 0.0));
  if (2 * threshold == n)
    throw InputError("as printed, at tau = n/2 flags go to filters that are never built");
  const auto d = static_cast<std::size_t>(rounded_up);
  p.unit = std::size_t{1} << d;
  for (std::size_t j = 1; j <= d; ++j)
    p.subtrees.push_back({times_log(7), times_log(14), threshold << (d - j)});
  if (2 * threshold < n) p.filter_depth = std::max<std::size_t>(std::bit_width(n), d + 3) - (d + 3);
  p.filter_cap = times_log(21);
  return p;
}

CountParameters naive_count(std::size_t n, std::size_t threshold) {
  return {CountParameters::repaired(n, threshold).n,
          threshold,
          {},
          std::bit_width(n + 1) - std::size_t{2},
          n};
}

CountParameters uniform_quota_count(std::size_t n, std::size_t threshold) {
  CountParameters p = CountParameters::repaired(n, threshold);
  std::size_t leaves = std::size_t{1} << p.subtrees.size();
  const std::size_t quota = threshold / (2 * leaves);
  const std::size_t cap = 2 * ((threshold + 2 * leaves - 1) / (2 * leaves));
  for (CountParameters::Subtree& subtree : p.subtrees)
    subtree = {quota, cap, quota * std::exchange(leaves, leaves / 2)};
  return p;
}

const Attack& count_schedule(std::size_t trial) {
  constexpr std::array names{"none", "lifo", "starve", "starve-links", "late-flags", "early-flags"};
  return attack_named(names.at(trial % names.size()));
}

}  // namespace qmpc
