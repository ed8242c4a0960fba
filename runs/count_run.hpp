#pragma once

#include <functional>
#include <string>

#include "adversaries/attack.hpp"
#include "impl/paper/counting/count_tree.hpp"
#include "impl/runtime/net/process.hpp"
#include "impl/runtime/simulator/cluster.hpp"
#include "impl/runtime/simulator/meter.hpp"

namespace qmpc {

struct CountRun {
  bool fired = false;  // Every party was told.
  Cost cost;
  std::vector<std::string> faults;  // Against F_Thresh-Count.
  // By node: the flags that were sent to it, and whether it sent a Count.
  std::vector<std::size_t> flags_at;
  std::vector<bool> counted;
};

struct CountProbes {
  // Gives what the network is to run in the place of each party, in their order.
  std::function<Process&(Process&)> wrap{};
  std::size_t raises = 1;  // How often each flag bit is set.
};

// Protocol 13 among tree.parameters().n parties, of which `flags` set their bits. On a cluster
// only rank 0, which hosts the root, can tell whether it fired early.
[[nodiscard]] CountRun run_count(const CountTree& tree, std::size_t flags, const Attack& schedule,
                                 std::uint64_t seed, Cluster* cluster = nullptr,
                                 const CountProbes& probes = {});

// Protocol 13 with the paper's own numbers. Throws InputError where they describe no tree.
[[nodiscard]] CountParameters printed_count(std::size_t n, std::size_t threshold);
// The complete binary tree that Section 6 starts from: every flag travels all the way to the root.
[[nodiscard]] CountParameters naive_count(std::size_t n, std::size_t threshold);
// The obvious repair: D rounded down, and the first subtree's quota for all of them.
[[nodiscard]] CountParameters uniform_quota_count(std::size_t n, std::size_t threshold);

// The schedules that every property of Thresh-Count is run under, in turn.
[[nodiscard]] const Attack& count_schedule(std::size_t trial);

}  // namespace qmpc
