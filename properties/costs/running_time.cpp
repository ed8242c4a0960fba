#include "properties/costs/running_time.hpp"

#include <fmt/format.h>

#include "properties/costs/model.hpp"

namespace qmpc {

namespace {

// Nearly all are those of an AVSS with its ABA, which takes about 5 q^2 in a quorum and 8 n^2 in
// the flat seating, where agreement has no first step.
double async_messages(const Census& census, std::size_t n, std::size_t q, Seating seating) {
  const double each = seating == Seating::flat ? 8 : 5;
  const auto sharings = [each](std::size_t dealers, std::size_t seats) {
    return each * static_cast<double>(dealers) * static_cast<double>(seats) *
           static_cast<double>(seats);
  };
  const std::size_t rounds_of_dealers = census.domain == Domain::bits ? 2 : 1;
  if (seating == Seating::flat)
    return sharings(n, n) * static_cast<double>(census.domain == Domain::bits ? n : 2);
  double messages = static_cast<double>(n) * sharings(rounds_of_dealers * q + 2, q);
  for (const auto& [kind, count] : census.gadgets) {
    const std::size_t seats = gadget_of({q, 0}, seating, kind).computing().size;
    const std::size_t dealers = kind.children * q + seats - q + (kind.multiplies ? seats : 0);
    messages += static_cast<double>(count) * (sharings(q, q) + sharings(dealers, seats));
  }
  return messages;
}

}  // namespace

double estimated_seconds(const Census& census, std::size_t n, std::size_t q, Seating seating,
                         Network network, bool builds_quorums) {
  const auto parties = static_cast<double>(n);
  const Figures each = predict_costs(census, n, q, seating).front().mean;
  const bool sync = network == Network::sync;
  const double passing =
      sync ? 2.5e-7 * parties * each.messages : 4e-7 * async_messages(census, n, q, seating);
  const double building =
      builds_quorums && seating != Seating::flat ? (sync ? 0.01 : 0.1) * parties : 0;
  return passing + building + parties * (6e-9 * each.elements + 3e-10 * each.operations);
}

std::string duration_text(double seconds) {
  constexpr double hour = 3600;
  if (seconds < 100) return fmt::format("{:.2g} s", seconds);
  if (seconds < 1.5 * hour) return fmt::format("{:.0f} minutes", seconds / 60);
  if (seconds < 48 * hour) return fmt::format("{:.0f} hours", seconds / hour);
  if (seconds < 730 * 24 * hour) return fmt::format("{:.0f} days", seconds / (24 * hour));
  return fmt::format("{:.2g} years", seconds / (365 * 24 * hour));
}

std::optional<std::string> long_run_warning(const Scenario& s) {
  const Conditions& c = s.conditions;
  if (s.subject != "mpc") return std::nullopt;
  // Disputes, and agreements that cannot stop early, make a run up to about ten times as long.
  const bool contested = c.network == Network::sync && !c.corrupt.empty() && !c.attack.empty();
  const double seconds =
      (contested ? 10 : 1) * estimated_seconds(Census::of(s.circuit, c.n), c.n, s.quorum_size,
                                               s.seating, c.network,
                                               !c.idealised.contains(Ideal::quorums));
  if (seconds < 3600) return std::nullopt;
  return fmt::format(
      "this run may take {}{}; try --gadget lean, or --ideal quorums with a smaller --quorum-size",
      c.has_stand_ins() || contested ? "up to " : "about ", duration_text(seconds));
}

}  // namespace qmpc
