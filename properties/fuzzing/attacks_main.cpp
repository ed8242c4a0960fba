// qmpc_attacks COUNT SEED FOLDER: so many generated attacks in all, on all cores.

#include <chrono>
#include <iostream>

#include <fmt/format.h>

#include "properties/engine/correctness.hpp"
#include "properties/fuzzing/targets.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/parallel.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) {
  using namespace qmpc;
  const std::vector<std::string> words(argv, argv + argc);
  const std::size_t count = integer_in<std::size_t>(words.at(1)).value();
  const std::uint64_t seed = integer_in<std::uint64_t>(words.at(2)).value();
  std::vector<Campaign> campaigns(all_targets().size());
  parallel_for(campaigns.size(), [&](std::size_t k) {
    const auto& [family, share] = all_targets()[k];
    const auto start = std::chrono::steady_clock::now();
    const Campaign& campaign = campaigns[k] =
        check_family(family, (count * share + 9999) / 10000, seed * campaigns.size() + k);
    std::string line = fmt::format(
        "{:<5} {:<15}{:>8} attacks, {:>8} with deviations, {:.0f} s",
        name_of(family.network, network_names), family.subject, campaign.search.trials,
        campaign.attacked,
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (campaign.search.counterexample) {
      const std::string path = fmt::format("{}/attack-{}-{}.json", words.at(3), seed, k);
      write_file(path, record(*campaign.search.counterexample));
      line += ": FAILED; ./run replay " + path;
    }
    std::cout << line + "\n" << std::flush;
  });
  std::size_t trials = 0;
  for (const Campaign& campaign : campaigns) trials += campaign.search.trials;
  const bool passed = std::ranges::none_of(
      campaigns, [](const Campaign& c) { return c.search.counterexample.has_value(); });
  std::cout << trials
            << (passed ? " generated attacks passed\n" : " generated attacks, and some FAILED\n");
  return passed ? 0 : 1;
}
