// The bound that certifies the sizes of Build-Quorums, and the search for cheap ones.

#include <bit>
#include <cmath>
#include <numeric>

#include "impl/extensions/certified/certified_sizes.hpp"
#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

// The exact chance that the top committee is bad, with so many corrupt seats in each election.
double exact_risk(const CertifiedSizes& sizes, const std::vector<std::size_t>& corrupt) {
  std::vector<double> chance{1};  // By the number of bad seats at the top.
  for (const std::size_t bad : corrupt) {
    std::vector<double> next(chance.size() + sizes.winners);
    double draws = 0;
    for (std::uint32_t won = 0; won < 1U << sizes.seats; ++won) {
      if (static_cast<std::size_t>(std::popcount(won)) != sizes.winners) continue;
      const std::size_t more = bad > sizes.committee(sizes.seats).f
                                   ? sizes.winners
                                   : static_cast<std::size_t>(std::popcount(won % (1U << bad)));
      for (std::size_t k = 0; k < chance.size(); ++k) next[k + more] += chance[k];
      ++draws;
    }
    for (double& each : next) each /= draws;
    chance = std::move(next);
  }
  double risk = 0;
  for (std::size_t k = sizes.committee(sizes.top_seats()).f + 1; k < chance.size(); ++k)
    risk += chance[k];
  return risk;
}

// Every number of corrupt seats in each election, up to their order.
void each_spread(std::vector<std::size_t>& corrupt, std::size_t elections, std::size_t most,
                 const std::function<void()>& visit) {
  if (corrupt.size() == elections) {
    visit();
    return;
  }
  for (std::size_t bad = 0; bad <= most; ++bad) {
    corrupt.push_back(bad);
    each_spread(corrupt, elections, bad, visit);
    corrupt.pop_back();
  }
}

// From its definition: the least E[exp(x (X - needed))] over x >= 0, for a binomial X.
double least_moment_bound(double needed, double trials, double p) {
  const auto exponent = [&](double x) {
    return trials * std::log1p(p * std::expm1(x)) - x * needed;
  };
  double low = 0;
  double high = 100;
  while (high - low > 1e-9) {
    const double third = (high - low) / 3;
    if (exponent(low + third) < exponent(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  return std::exp(exponent(low));
}

// A bound that is a little too low may still be above the exact chance at small sizes.
void the_bound_is_chernoffs(Finding& finding, Network network, std::size_t winners) {
  const CertifiedSizes sizes{260, network, 20, 13, winners};
  const std::size_t f = sizes.committee(13).f;
  finding.expect(f == (network == Network::sync ? 4 : 3));
  const auto top_f = real(sizes.committee(20 * winners).f);
  for (std::size_t t = 1; t <= 130; ++t) {
    double worst = 0;
    for (std::size_t captured = 0; captured <= 20 && captured * (f + 1) <= t; ++captured) {
      const std::size_t left = std::min(t - captured * (f + 1), (20 - captured) * f);
      const double due =
          least_moment_bound(top_f + 1 - real(winners * captured), real(left), real(winners) / 13);
      finding.expect(std::abs(sizes.risk(t, captured) - due) <= 1e-6 * due + 1e-40);
      worst = std::max(worst, sizes.risk(t, captured));
    }
    finding.expect(sizes.risk(t) == worst);
    const CertifiedSizes fixed{260, network, 0, 13};
    finding.expect(fixed.risk(t) == (t > f ? 1 : 0));
  }
}

double least_effort(const CertifiedSizes& found, std::size_t t) {
  double least = found.effort();
  CertifiedSizes s{found.n, found.network};
  for (s.seats = 4; s.seats <= s.n; ++s.seats) {
    for (s.elections = 0; s.elections * s.seats <= s.n; ++s.elections) {
      for (s.winners = 1; s.winners <= s.seats && s.effort() < least; ++s.winners) {
        if (s.risk(t) <= CertifiedSizes::most_risk) least = s.effort();
      }
    }
  }
  return least;
}

// The most that the sizes found cost, over the least that any sizes do.
double price_of_the_search(Finding& finding, Network network) {
  double dearest = 1;
  for (std::size_t n = 8; n <= 1U << 16U; n *= 2) {
    for (const std::size_t t : {n / 100, n / 30, n / 10, n / 6}) {
      const CertifiedSizes found = CertifiedSizes::of(n, t, network);
      finding.expect(found.risk(t) <= CertifiedSizes::most_risk && found.candidates() <= n &&
                     found.winners < found.seats);
      if (n <= 2048) dearest = std::max(dearest, found.effort() / least_effort(found, t));
    }
    finding.expect(CertifiedSizes::of(n, n / 2, network).top_seats() == n);
  }
  return dearest;
}

Finding certificate(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  bool beats_no_capture = false;
  std::size_t informative = 0;
  double dearest = 1;
  for (const Network network : {Network::sync, Network::async}) {
    for (const CertifiedSizes& sizes : {CertifiedSizes{60, network, 6, 10, 2},
                                        {56, network, 8, 7, 1},
                                        {48, network, 12, 4, 1},
                                        {55, network, 11, 5, 1},
                                        {45, network, 5, 9, 3}}) {
      std::vector<std::size_t> corrupt;
      each_spread(corrupt, sizes.elections, sizes.committee(sizes.seats).f + 2, [&] {
        const std::size_t t = std::accumulate(corrupt.begin(), corrupt.end(), std::size_t{0});
        const double exact = exact_risk(sizes, corrupt);
        ++finding.trials;
        informative += exact > 0 && sizes.risk(t) < 1 ? 1U : 0U;
        finding.require(
            exact <= sizes.risk(t) + 1e-12,
            fmt::format("a risk of {} with corrupt seats {}", exact, fmt::join(corrupt, ", ")));
        beats_no_capture = beats_no_capture || exact > sizes.risk(t, 0) + 1e-12;
      });
    }
    for (const std::size_t winners : {1U, 3U}) the_bound_is_chernoffs(finding, network, winners);
    dearest = std::max(dearest, price_of_the_search(finding, network));
  }
  finding.require(dearest <= 1.5, fmt::format("the search pays {} times the least", dearest));
  finding.expect(informative > 0);
  finding.conclude(
      std::to_string(informative) +
      " spreads have a risk above 0 and a bound below 1; for 5 to 12 elections of 4 to 10 seats "
      "and every spread of up to f + 2 corrupt seats over each, the exact chance of a bad top "
      "committee is within the certificate's bound" +
      fmt::format("; up to n = 2048 the sizes found cost at most {:.2f} times the least", dearest));
  finding.controls.push_back({"a bound that forgets captured elections", beats_no_capture});
  return finding;
}

}  // namespace

const Check certificate_check{"certificate", certificate};

}  // namespace qmpc
