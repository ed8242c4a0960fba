#include <cmath>

#include "cli/commands.hpp"
#include "cli/report.hpp"
#include "impl/quorums/sizing.hpp"
#include "properties/runs/names.hpp"

namespace qmpc::cli {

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
  const auto bound =
      static_cast<double>(static_cast<long double>(n) * bad_quorum_chance(population, *q));

  Report report;
  report["quorum_size"] = *q;
  report["failure_bound"] = bound;
  report["tolerated"] = (*q - 1) / fraction;
  report.row("parties", fmt::format("{}, of which {} corrupt, {}hronous", n, t,
                                    name_of(network, network_names)));
  report.row("quorum size",
             fmt::format("{}, good with up to {} corrupt seats", *q, (*q - 1) / fraction));
  report.row("failure bound",
             fmt::format("{:.3g} (n times the exact chance that a random quorum is bad)", bound));
  report.print(console.out, options.json);
  return true;
}

}  // namespace qmpc::cli
