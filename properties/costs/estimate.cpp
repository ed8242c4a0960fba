#include "properties/costs/estimate.hpp"

#include <cmath>

#include <fmt/format.h>

#include "impl/paper/quorums/election_sizes.hpp"
#include "properties/costs/async_model.hpp"
#include "properties/costs/building.hpp"
#include "properties/costs/model.hpp"

namespace qmpc {

namespace {

// The constants below were fitted on the faster machine of docs/figures.md.
double seconds_for(const Figures& all) {
  return 1.2e-7 * all.messages + 4e-9 * all.elements + 1.2e-9 * all.operations;
}

// An attack costs time and room by the share of seats that are corrupt, up to a third.
double attack_strength(const RunShape& shape) {
  if (!shape.attacked || shape.t == 0) return 0;
  const bool filled = !shape.builds_quorums && in_quorums(shape.design.seating);
  const double share = real(shape.t) / real(filled ? shape.q : shape.n);
  return std::min(3 * share, 1.0);
}

// One instance: its seats, a message between each two, and the longest messages of a round.
double instance_bytes(const Bill& bill, double strength, Seating seating) {
  double longest = 0;
  for (const auto& [type, bytes] : bill.longest()) {
    if (type == "vss.deal" || type == "vss.cross-check" || type == "vss.opening" ||
        type == "linear.step")
      longest += bytes;
  }
  std::size_t seats = 0;
  double bytes = 0;
  for (const auto& [from, to, each] : bill.flows()) {
    seats = std::max({seats, from.first + from.count, to.first + to.count});
    // A committee's many guests get only short ones.
    const double own = needs_linear_cmpc(seating) ? std::min(longest, each.bytes) : longest;
    bytes += real(from.count) * real(to.count) * (200 + own * (1.2 + strength));
  }
  return 2500 * real(seats) + bytes;
}

// For one seat of every quorum: its stock, twice while it is handed over, and its wires; and its
// part of the placement.
double stock_bytes(const Profile& profile, std::size_t q) {
  double bytes = real(profile.gates) * (8 + 300 / real(q));
  for (const auto& [load, count] : profile.placed.quorums) {
    const std::size_t shares = 3 * load.products + threshold::tolerated(q) * load.moved;
    bytes += 16 * real(count) * real(shares);
  }
  return bytes;
}

struct Burden {
  double seconds = 0;
  double bytes = 0;
  double messages = 0;  // Outside groups.
};

Burden synchronous_part(const Profile& profile, const RunShape& shape,
                        std::map<Stage, double>& each) {
  const bool flat = !in_quorums(shape.design.seating);
  const std::size_t q = flat ? shape.n : shape.q;
  const std::size_t group =
      flat ? 0 : shape.group.value_or(usual_group_size(shape.n + profile.gates, q));
  const double strength = attack_strength(shape);
  const double threads = group == 0 ? 1 : real(shape.threads);

  Burden part;
  std::map<Stage, double> counts;
  std::map<Stage, double> bytes;
  for (const auto& [stage, bill, count] :
       instances_of(profile, shape.n, q, shape.design, Conduct::honest)) {
    const Figures total = expected_total(bill, shape.n, q);
    const auto many = real(count);
    const double seconds = many * seconds_for(total) * (1 + 4 * strength) / threads;
    part.seconds += seconds;
    part.messages += group == 0 ? many * total.messages * (1 + 2 * strength) : 0;
    each[stage] += group == 0 ? 0 : seconds;
    counts[stage] += many;
    const double at_once = group == 0 ? many : std::min(many, threads * real(group));
    bytes[stage] += at_once * instance_bytes(bill, strength, shape.design.seating);
  }
  for (auto& [stage, seconds] : each) seconds /= std::max(counts[stage], 1.0);
  // As printed, the seats of a group go through these stages in one piece.
  if (shape.design.schedule == Schedule::printed) {
    each[Stage::input_mask] += each[Stage::input];
    each[Stage::mask] += each[Stage::preparation] + each[Stage::gate];
  }
  bytes[Stage::mask] += bytes[Stage::input_mask];
  for (const auto& [stage, most] : bytes) part.bytes = std::max(part.bytes, most);
  // What the parties carry from step to step, for each of their seats.
  if (!flat) {
    const double gates =
        shape.design.places_gates() ? stock_bytes(profile, q) : 600 * counts[Stage::gate];
    part.bytes += real(q) * (gates + 500 * real(shape.design.quorum_count(shape.n)));
  }
  return part;
}

Burden asynchronous_part(const Profile& profile, const RunShape& shape) {
  const Figures each = predict_async(profile, shape.n, shape.q, shape.design.seating);
  const double messages = real(shape.n) * each.messages;
  // All masks are drawn at the start, and only the gadgets of about one layer are in progress.
  const double at_once =
      std::max(0.25, 1 / std::sqrt(real(std::max<std::size_t>(profile.layers, 1))));
  return {6e-7 * messages + real(shape.n) * seconds_for({each.elements, 0, 0, each.operations}),
          110 * messages * (shape.design.seating == Seating::flat ? 1 : at_once), messages};
}

Burden building_part(const RunShape& shape) {
  if (!shape.builds_quorums) return {};
  const auto parties = real(shape.n);
  const std::size_t t = std::min(shape.t, (shape.n - 1) / 4);
  const Figures each =
      predict_building(shape.n, t, shape.sizes, shape.q, shape.failure).front().mean;
  if (shape.sizes == Sizes::certified && shape.network == Network::async) {
    // A toss among k seats has k sharings and k agreements.
    const double messages =
        11 * CertifiedSizes::of(shape.n, t, shape.network, shape.failure).effort();
    return {6e-7 * messages, 55 * messages, messages};
  }
  // Tallies stay to the end, and one wave of the messages is in flight.
  const auto waves = real(ElectionSizes::scaled(shape.n, t, Network::sync).waves);
  const double more = shape.network == Network::sync ? 1 : 12;
  const double messages = more * parties * each.messages;
  return {4e-7 * messages + parties * seconds_for({each.elements, 0, 0, each.operations}),
          (shape.network == Network::sync ? 18 + 110 / waves : 25) * messages, messages};
}

}  // namespace

RunShape RunShape::of(const Scenario& s, std::size_t threads) {
  const Conditions& c = s.conditions;
  return {c.n,
          c.corrupt.size(),
          s.quorum_size,
          s.design(),
          c.network,
          s.builds_quorums(),
          !c.attack.empty(),
          s.group_size(),
          threads,
          c.sizes,
          c.failure};
}

Estimate estimate(const Profile& profile, const RunShape& shape) {
  Estimate e;
  const Burden building = building_part(shape);
  const Burden mpc = shape.network == Network::sync
                         ? synchronous_part(profile, shape, e.share_of_instance)
                         : asynchronous_part(profile, shape);
  e.seconds = building.seconds + mpc.seconds;
  e.bytes = 2e7 + std::max(building.bytes, mpc.bytes);
  for (auto& [stage, share] : e.share_of_instance) share /= e.seconds;
  e.share_of_message = (building.seconds + (mpc.messages > 0 ? mpc.seconds : 0)) / e.seconds /
                       std::max(building.messages + mpc.messages, 1.0);
  return e;
}

Estimate estimate_building(const RunShape& shape) {
  const Burden building = building_part(shape);
  return {building.seconds, 2e7 + building.bytes, {}, 0};
}

std::string duration_text(double seconds) {
  constexpr double hour = 3600;
  if (seconds < 100) return fmt::format("{:.2g} s", seconds);
  if (seconds < 1.5 * hour) return fmt::format("{:.0f} minutes", seconds / 60);
  if (seconds < 48 * hour) return fmt::format("{:.0f} hours", seconds / hour);
  if (seconds < 730 * 24 * hour) return fmt::format("{:.0f} days", seconds / (24 * hour));
  return fmt::format("{:.2g} years", seconds / (365 * 24 * hour));
}

std::string memory_text(double bytes) {
  double size = bytes / (1U << 20U);
  for (const char* unit : {"MiB", "GiB"}) {
    if (size < 1000) return fmt::format("{:.3g} {}", size, unit);
    size /= 1024;
  }
  return fmt::format("{:.3g} TiB", size);
}

}  // namespace qmpc
