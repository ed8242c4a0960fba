#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>

#include "properties/views/compare.hpp"
#include "properties/views/echelon.hpp"

namespace qmpc {
namespace {

constexpr std::size_t cells_kept = 8;        // Of single values, and again of pairs.
constexpr std::size_t columns_a_step = 24;   // Pairs are taken among this many values of one step.
constexpr std::uint64_t largest_prime = 31;  // Beyond it single cells are too rare to measure.

// A view as numbers in fixed columns. Column 0 is always 1, which makes affine relations linear.
struct Tabulated {
  Bytes shape;
  Echelon::Row values;
};

class Columns {
 public:
  void learn(const View& view) {
    for (const View::Label& label : view.labels) {
      if (index_.emplace(label, width()).second) by_step_[label.step].push_back(width() - 1);
    }
  }
  [[nodiscard]] std::size_t width() const { return index_.size() + 1; }
  [[nodiscard]] const auto& by_step() const { return by_step_; }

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
};

struct Event {
  std::string name;
  std::function<bool(const Tabulated&)> happens;
};
using Training = std::array<std::vector<Tabulated>, 2>;

// Joint over the whole view: it obeys the affine relations that all of one world's samples obey.
Event obeys_relations(const Field& field, const std::vector<Tabulated>& samples, Stream& stream) {
  const std::size_t width = samples.front().values.size();
  Echelon hull(field.prime(), width);
  for (const Tabulated& sample : samples) {
    Echelon::Row row = sample.values;
    hull.insert(row);
  }
  std::vector<Echelon::Row> relations(4);
  for (Echelon::Row& relation : relations) relation = hull.random_annihilator(stream);
  return {"an affine relation across the view",
          [relations, kernels = Echelon(field.prime(), width)](const Tabulated& view) {
            return std::ranges::all_of(
                relations, [&](const auto& h) { return kernels.dot(h, view.values) == 0; });
          }};
}

Event has_known_shape(const std::vector<Tabulated>& samples) {
  std::set<Bytes> shapes;
  for (const Tabulated& sample : samples) shapes.insert(sample.shape);
  return {"the flow of messages",
          [shapes](const Tabulated& view) { return shapes.contains(view.shape); }};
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

void add_widest(std::vector<Cell> cells, const char* name, std::vector<Event>& events) {
  std::ranges::stable_sort(cells, std::greater(), &Cell::gap);
  cells.resize(std::min(cells.size(), cells_kept));
  for (const Cell& c : cells) {
    events.push_back({name, [c](const Tabulated& view) {
                        return view.values[c.a] == c.x && view.values[c.b] == c.y;
                      }});
  }
}

std::vector<Event> choose_events(const Field& field, const Columns& columns,
                                 const Training& training, Stream& stream) {
  std::vector<Event> events;
  for (const auto& samples : training) {
    events.push_back(obeys_relations(field, samples, stream));
    events.push_back(has_known_shape(samples));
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
  add_widest(singles, "a single value", events);
  add_widest(pairs, "a pair of values", events);
  return events;
}

}  // namespace

Comparison compare_by_sampling(const Field& field, const Sampler& real, const Sampler& ideal,
                               std::uint64_t seed, const SampleSizes& sizes) {
  using enum Comparison::Outcome;
  if (field.prime() > largest_prime)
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
  std::vector<double> gaps(events.size());
  const auto samples = static_cast<double>(sizes.testing);
  for (std::size_t i = 0; i < 2 * sizes.testing; ++i) {
    const Tabulated view = columns.tabulate(field, (*worlds.at(i % 2))(tape));
    for (std::size_t e = 0; e < events.size(); ++e) {
      if (events[e].happens(view)) gaps[e] += (i % 2 == 0 ? 1 : -1) / samples;
    }
  }
  const double alarm =
      std::sqrt(std::log(2 * static_cast<double>(events.size()) / sizes.false_alarm) / samples);
  const double noticed = alarm + std::sqrt(std::log(100) / samples);
  const auto widest = std::ranges::max_element(gaps, {}, [](double gap) { return std::abs(gap); });
  const std::size_t runs = 2 * (sizes.training + sizes.testing);
  if (std::abs(*widest) > alarm) {
    return {different, Evidence::sampled, runs,
            fmt::format("the chance of {} differs by {:.2f}",
                        events[static_cast<std::size_t>(widest - gaps.begin())].name,
                        std::abs(*widest))};
  }
  return {same, Evidence::sampled, runs,
          fmt::format("{} events over F_{}; false alarms at most {:g}; a gap of {:.2f} in any of "
                      "them is noticed 99% of the time",
                      events.size(), field.prime(), sizes.false_alarm, noticed)};
}

}  // namespace qmpc
