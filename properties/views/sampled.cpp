#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>

#include <fmt/format.h>

#include "properties/views/compare.hpp"
#include "properties/views/echelon.hpp"

namespace qmpc {
namespace {

constexpr std::size_t cells_kept = 8;       // Of single values, and again of pairs.
constexpr std::size_t columns_a_step = 24;  // Pairs are taken among this many values of one step.

// A view as numbers in fixed columns. Column 0 is always 1, which makes affine relations linear.
struct Tabulated {
  Bytes shape;
  Echelon::Row values;
};

class Columns {
 public:
  void learn(const View& view) {
    std::shared_ptr<const Bytes> shape;
    for (std::size_t i = 0; i < view.labels.size(); ++i) {
      if (!index_.emplace(view.labels[i], width()).second) continue;
      by_step_[view.labels[i].step].push_back(width() - 1);
      if (!shape) shape = std::make_shared<const Bytes>(view.shape);
      first_seen_.emplace_back(shape, i);
    }
  }
  [[nodiscard]] std::size_t width() const { return index_.size() + 1; }
  [[nodiscard]] const auto& by_step() const { return by_step_; }
  [[nodiscard]] std::string name(std::size_t column) const {
    const auto& [shape, index] = first_seen_.at(column - 1);
    return name_of_value(*shape, index);
  }

  [[nodiscard]] Tabulated tabulate(const Field& field, View view) const {
    Tabulated row{std::move(view.shape), Echelon::Row(width())};
    row.values[0] = 1;
    for (std::size_t i = 0; i < view.labels.size(); ++i) {
      const auto column = index_.find(view.labels[i]);
      if (column != index_.end())
        row.values[column->second] = view.elements[i].residue % field.prime();
    }
    return row;
  }

 private:
  std::map<View::Label, std::size_t> index_;
  std::map<std::uint64_t, std::vector<std::size_t>> by_step_;
  std::vector<std::pair<std::shared_ptr<const Bytes>, std::size_t>> first_seen_;
};

struct Event {
  std::string name;
  std::function<bool(const Tabulated&)> happens;
};
using Training = std::array<std::vector<Tabulated>, 2>;

// Joint over the whole view: it obeys the affine relations that all of one world's samples obey.
Event obeys_relations(const Field& field, const Columns& columns, const Training& training,
                      std::size_t side, Stream& stream) {
  const std::size_t width = columns.width();
  Echelon hull(field.prime(), width);
  for (const Tabulated& sample : training.at(side)) {
    Echelon::Row row = sample.values;
    hull.insert(row);
  }
  std::vector<Echelon::Row> relations(4, Echelon::Row(width));
  for (Echelon::Row& relation : relations) {
    for (std::uint64_t& entry : relation) entry = stream.below(field.prime());
    relation = hull.annihilator(relation);
  }
  std::string name =
      fmt::format("each affine relation of the {} samples holds", world_names.at(side));
  for (const Tabulated& sample : training.at(1 - side)) {
    Echelon::Row row = sample.values;
    if (hull.reduce(row, hull.rank())) continue;
    const auto broken = std::ranges::find_if(row, [](std::uint64_t entry) { return entry != 0; });
    name += ", such as the one that fixes " +
            columns.name(static_cast<std::size_t>(broken - row.begin()));
    break;
  }
  return {name, [relations, kernels = Echelon(field.prime(), width)](const Tabulated& view) {
            return std::ranges::all_of(
                relations, [&](const auto& h) { return kernels.dot(h, view.values) == 0; });
          }};
}

Event has_known_shape(const Training& training, std::size_t side) {
  std::set<Bytes> shapes;
  for (const Tabulated& sample : training.at(side)) shapes.insert(sample.shape);
  std::string name =
      fmt::format("the flow of messages is that of some {} sample", world_names.at(side));
  const auto stranger = std::ranges::find_if(
      training.at(1 - side), [&](const Tabulated& view) { return !shapes.contains(view.shape); });
  if (stranger != training.at(1 - side).end()) {
    const std::array both{&*shapes.begin(), &stranger->shape};
    name += " (" + first_difference(*both.at(side), *both.at(1 - side)) + ")";
  }
  return {name, [shapes](const Tabulated& view) { return shapes.contains(view.shape); }};
}

// Columns a and b have the values x and y. With a = 0 it is about b alone.
struct Cell {
  int gap = 0;
  std::size_t a = 0;
  std::size_t b = 0;
  std::uint64_t x = 0;
  std::uint64_t y = 0;
};

Cell widest_cell(std::uint64_t p, const Training& training, std::size_t a, std::size_t b) {
  std::vector<int> balance(p * p);
  for (const Tabulated& view : training[0]) ++balance[view.values[a] * p + view.values[b]];
  for (const Tabulated& view : training[1]) --balance[view.values[a] * p + view.values[b]];
  const auto widest = std::ranges::max_element(balance, {}, [](int gap) { return std::abs(gap); });
  const auto at = static_cast<std::uint64_t>(widest - balance.begin());
  return {std::abs(*widest), a, b, at / p, at % p};
}

void add_widest(std::vector<Cell> cells, const Columns& columns, std::vector<Event>& events) {
  std::ranges::stable_sort(cells, std::greater(), &Cell::gap);
  cells.resize(std::min(cells.size(), cells_kept));
  for (const Cell& c : cells) {
    std::string name = fmt::format("{} is {}", columns.name(c.b), c.y);
    if (c.a != 0) name += fmt::format(" and {} is {}", columns.name(c.a), c.x);
    events.push_back({name, [c](const Tabulated& view) {
                        return view.values[c.a] == c.x && view.values[c.b] == c.y;
                      }});
  }
}

std::vector<Event> choose_events(const Field& field, const Columns& columns,
                                 const Training& training, Stream& stream) {
  std::vector<Event> events;
  for (std::size_t side = 0; side < 2; ++side) {
    events.push_back(obeys_relations(field, columns, training, side, stream));
    events.push_back(has_known_shape(training, side));
  }
  std::vector<Cell> singles;
  std::vector<Cell> pairs;
  for (const auto& [step, members] : columns.by_step()) {
    for (std::size_t j = 0; j < members.size(); ++j) {
      singles.push_back(widest_cell(field.prime(), training, 0, members[j]));
      for (std::size_t i = 0; i < j && j < columns_a_step; ++i) {
        pairs.push_back(widest_cell(field.prime(), training, members[i], members[j]));
      }
    }
  }
  add_widest(singles, columns, events);
  add_widest(pairs, columns, events);
  return events;
}

}  // namespace

Comparison compare_by_sampling(const Field& field, const Sampler& real, const Sampler& ideal,
                               std::uint64_t seed, const SampleSizes& sizes) {
  using enum Comparison::Outcome;
  if (field.prime() > largest_sampled_prime)
    return {inconclusive, Evidence::sampled, 0, "sampling needs a field of at most 31"};
  const std::array worlds{&real, &ideal};
  SeededTape tape(field, Stream(seed, "sampled tapes"));
  Stream stream(seed, "sampled events");

  Columns columns;
  std::vector<View> views;
  for (std::size_t i = 0; i < 2 * sizes.training; ++i)
    columns.learn(views.emplace_back((*worlds.at(i % 2))(tape)));
  Training training;
  for (std::size_t i = 0; i < views.size(); ++i)
    training.at(i % 2).push_back(columns.tabulate(field, std::move(views[i])));
  const std::vector<Event> events = choose_events(field, columns, training, stream);

  // The events are fixed before these runs, so Hoeffding's bound and a union bound apply.
  std::vector<std::array<double, 2>> rates(events.size());
  const auto samples = static_cast<double>(sizes.testing);
  for (std::size_t i = 0; i < 2 * sizes.testing; ++i) {
    const Tabulated view = columns.tabulate(field, (*worlds.at(i % 2))(tape));
    for (std::size_t e = 0; e < events.size(); ++e) {
      if (events[e].happens(view)) rates[e].at(i % 2) += 1 / samples;
    }
  }
  const double alarm =
      std::sqrt(std::log(2 * static_cast<double>(events.size()) / sizes.false_alarm) / samples);
  const double noticed = alarm + std::sqrt(std::log(100) / samples);
  const auto gap = [](const std::array<double, 2>& rate) { return std::abs(rate[0] - rate[1]); };
  const auto widest = std::ranges::max_element(rates, {}, gap);
  const std::size_t runs = 2 * (sizes.training + sizes.testing);
  if (gap(*widest) > alarm) {
    return {different, Evidence::sampled, runs,
            fmt::format("in {:.0f}% of the real runs and {:.0f}% of the ideal ones, {}",
                        100 * widest->front(), 100 * widest->back(),
                        events[static_cast<std::size_t>(widest - rates.begin())].name)};
  }
  return {same, Evidence::sampled, runs,
          fmt::format("{} events over F_{}; false alarms at most {:g}; a gap of {:.2f} in any of "
                      "them is noticed 99% of the time",
                      events.size(), field.prime(), sizes.false_alarm, noticed)};
}

}  // namespace qmpc
