#include "properties/costs/busiest.hpp"

namespace qmpc {
namespace {

// Jobs that are dealt out evenly to the quorums, in one measure.
class Jobs {
 public:
  void add(double weight, double count) {
    if (weight <= 0 || count <= 0) return;
    count_ += count;
    sum_ += count * weight;
    squares_ += count * weight * weight;
    heaviest_ = std::max(heaviest_, weight);
  }
  [[nodiscard]] double sum() const { return sum_; }

  // A party's load is that of so many random quorums. The largest of K such sums lies about
  // sqrt(2 ln K) standard deviations above their mean.
  [[nodiscard]] double busiest(double quorums, double seats) const {
    if (count_ == 0) return 0;
    const double each = count_ / quorums;
    const double most = std::min(count_, seats * std::ceil(each)) * heaviest_;
    const double mean = sum_ / count_;
    const double odd = each - std::floor(each);
    const double variance =
        each * std::max(squares_ / count_ - mean * mean, 0.0) + odd * (1 - odd) * mean * mean;
    const double likely = seats * each * mean + std::sqrt(2 * std::log(quorums) * seats * variance);
    return std::clamp(likely, heaviest_, std::max(most, heaviest_));
  }

 private:
  double count_ = 0;
  double sum_ = 0;
  double squares_ = 0;
  double heaviest_ = 0;
};

// Placed gates are not dealt out batch by batch. A quorum's part of these goes by its load.
Jobs by_load(const Jobs& batches, const Placed& placed, std::size_t Placed::Load::* load) {
  double all = 0;
  for (const auto& [own, count] : placed.quorums) all += real(own.*load) * real(count);
  Jobs parts;
  for (const auto& [own, count] : placed.quorums)
    parts.add(batches.sum() * real(own.*load) / std::max(all, 1.0), real(count));
  return parts;
}

// The heaviest of these seats is the first or last of some range.
Figures heaviest_seat(const Bill& bill, SeatRange seats) {
  Figures most = seat_figures(bill, seats[seats.count - 1]);
  most.raise_to(seat_figures(bill, seats[0]));
  for (const Bill::Flow& flow : bill.flows()) {
    if (seats.contains(flow.from[0])) most.raise_to(seat_figures(bill, flow.from[0]));
  }
  return most;
}

}  // namespace

std::map<Stage, Figures> busiest_by_stage(const std::vector<Instances>& instances,
                                          const Profile& profile, std::size_t n, std::size_t q,
                                          const Design& design) {
  std::map<Stage, Figures> busiest;
  // By stage, and by the place of the quorum in the roster, such as Q_u, Q_v or Q_w.
  std::map<std::pair<Stage, std::size_t>, std::array<Jobs, measures.size()>> roles;
  for (const auto& [stage, bill, count] : instances) {
    const bool has_owners = stage == Stage::input || stage == Stage::input_mask;
    if (has_owners && count > 0) busiest[stage].raise_to(heaviest_seat(bill, {q, n}));
    for (std::size_t place = 0; place < (has_owners ? 1U : 3U); ++place) {
      const Figures own = heaviest_seat(bill, {place * q, q});
      for (std::size_t k = 0; k < measures.size(); ++k)
        roles[{stage, place}].at(k).add(own.*measures.at(k).second, real(count));
    }
  }
  const double seats = in_few_quorums(design.seating) ? 1 : real(q);
  for (const auto& [role, by_measure] : roles) {
    const Stage stage = role.first;
    for (std::size_t k = 0; k < measures.size(); ++k) {
      Jobs jobs = by_measure.at(k);
      if (design.places_gates() && (stage == Stage::gate || stage == Stage::move))
        jobs = by_load(jobs, profile.placed,
                       stage == Stage::gate ? &Placed::Load::products : &Placed::Load::moved);
      busiest[stage].*measures.at(k).second += jobs.busiest(real(design.quorum_count(n)), seats);
    }
  }
  return busiest;
}

}  // namespace qmpc
