#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/hash_tables.hpp"
#include "properties/views/compare.hpp"

namespace qmpc {
namespace {

// The search for three related values is quadratic, and takes in so many.
constexpr std::size_t most_in_triples = 800;

// What the adversary can read off a view: its values, and the coefficients of the polynomial that
// each value of a bundle traces over its senders. The secrets of openings come first.
class Reading {
 public:
  Reading(const Field& field, const View& view)
      : field_(&field),
        shape_(view.shape),
        bundles_(bundles_of(shape_)),
        seen_(view.elements.size()) {
    std::vector<int> ranks(seen_, 2);
    const Values all = of(view);
    for (const Bundle& bundle : bundles_) {
      for (std::size_t k = 0; k < bundle.length; ++k) {
        const bool low_degree = all[ranks.size() + bundle.senders.size() - 1] == Element{};
        ranks.push_back(low_degree ? 0 : 1);
        ranks.insert(ranks.end(), bundle.senders.size() - 1, 3);
      }
    }
    for (std::size_t k = 0; k < ranks.size(); ++k) order_.push_back(k);
    std::ranges::stable_sort(order_, {}, [&](std::size_t k) { return ranks[k]; });
  }

  [[nodiscard]] const Bytes& shape() const { return shape_; }
  [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }

  [[nodiscard]] Values of(const View& view) const {
    Values all = view.elements;
    for (const Bundle& bundle : bundles_) {
      SharesBySeat shares(std::ranges::max(bundle.senders).value() + 1);
      for (std::size_t i = 0; i < bundle.senders.size(); ++i) {
        std::vector<Share>& own = shares[bundle.senders[i].value()].emplace();
        for (std::size_t k = 0; k < bundle.length; ++k)
          own.push_back({view.elements[bundle.starts[i] + k]});
      }
      const Values traced =
          Basis(shares, bundle.length, bundle.senders.size() - 1).coefficients(*field_);
      all.insert(all.end(), traced.begin(), traced.end());
    }
    return all;
  }

  [[nodiscard]] std::string name(std::size_t index) const {
    if (index < seen_) return name_of_value(shape_, index);
    index -= seen_;
    auto bundle = bundles_.begin();
    for (; index >= bundle->length * bundle->senders.size(); ++bundle)
      index -= bundle->length * bundle->senders.size();
    const std::size_t degree = index % bundle->senders.size();
    return fmt::format("{} behind {}",
                       degree == 0 ? "the secret" : fmt::format("coefficient {}", degree),
                       name_of_value(shape_, bundle->starts[0] + index / bundle->senders.size()));
  }

 private:
  const Field* field_;
  Bytes shape_;
  std::vector<Bundle> bundles_;
  std::size_t seen_;
  std::vector<std::size_t> order_;
};

// A sum of values, each with a factor.
using Sum = std::vector<std::pair<std::size_t, Element>>;

Element value_of(const Field& field, const Sum& sum, const Values& values) {
  Element total;
  for (const auto& [index, factor] : sum) total = field.mul_add(factor, values[index], total);
  return total;
}

// With one inversion for all. Zeros stay.
void invert_all(const Field& field, Values& values) {
  Values before(values.size());
  Element product{1};
  for (std::size_t k = 0; k < values.size(); ++k) {
    before[k] = product;
    if (values[k] != Element{}) product = field.mul(product, values[k]);
  }
  product = field.inverse(product);
  for (std::size_t k = values.size(); k-- > 0;) {
    if (values[k] == Element{}) continue;
    product = field.mul(product, std::exchange(values[k], field.mul(product, before[k])));
  }
}

using Runs = std::array<Values, 4>;

// How one value moves away from the first run, scaled so that it moves by 1 in the second. Two
// values are related if they give the same point (x, y), and three if theirs lie on a line.
struct Motion {
  std::size_t index = 0;
  Element scale;
  Element x;
  Element y;
  Element in_the_other_world;
};

std::optional<Sum> broken_triple(const Field& field, std::span<const Motion> points) {
  HashMap<std::uint64_t, std::size_t> by_slope;
  for (; points.size() > 2; points = points.subspan(1)) {
    const Motion& from = points.front();
    Values weights;
    for (const Motion& to : points) weights.push_back(field.sub(to.x, from.x));
    invert_all(field, weights);
    const auto slope = [&](std::size_t k, Element Motion::* along) {
      return field.mul(field.sub(points[k].*along, from.*along), weights[k]);
    };
    by_slope.clear();
    for (std::size_t k = 1; k < points.size(); ++k) {
      const std::size_t j = by_slope.try_emplace(slope(k, &Motion::y).residue, k).first->second;
      if (j == k || slope(j, &Motion::in_the_other_world) == slope(k, &Motion::in_the_other_world))
        continue;
      return Sum{{from.index, field.mul(from.scale, field.sub(weights[k], weights[j]))},
                 {points[j].index, field.mul(points[j].scale, weights[j])},
                 {points[k].index, field.negate(field.mul(points[k].scale, weights[k]))}};
    }
  }
  return std::nullopt;
}

// A sum that is the same in all these runs, and another in that of the other world.
std::optional<Sum> broken_relation(const Field& field, const std::vector<std::size_t>& order,
                                   const Runs& runs, const Values& other) {
  Values scales;
  for (std::size_t k = 0; k < other.size(); ++k)
    scales.push_back(field.sub(runs[1][k], runs[0][k]));
  invert_all(field, scales);
  std::vector<Motion> points;
  HashMap<std::uint64_t, std::size_t> by_x;
  for (const std::size_t k : order) {
    if (scales[k] == Element{}) {
      if (other[k] != runs[0][k]) return Sum{{k, Element{1}}};
      continue;
    }
    const auto moved = [&](const Values& run) {
      return field.mul(field.sub(run[k], runs[0][k]), scales[k]);
    };
    const Motion own{k, scales[k], moved(runs[2]), moved(runs[3]), moved(other)};
    const auto [entry, is_new] = by_x.try_emplace(own.x.residue, points.size());
    if (is_new) points.push_back(own);
    if (const Motion& like = points[entry->second];
        like.in_the_other_world != own.in_the_other_world)
      return Sum{{like.index, like.scale}, {k, field.negate(own.scale)}};
  }
  return broken_triple(field, std::span(points).first(std::min(points.size(), most_in_triples)));
}

class RelationSearch {
 public:
  RelationSearch(const Field& field, const Sampler& real, const Sampler& ideal, std::uint64_t seed)
      : field_(&field), worlds_{&real, &ideal}, tape_(field, Stream(seed, "related tapes")) {}

  Comparison compare(std::size_t confirmations) {
    const std::array first{run(0), run(1)};
    if (first[0].shape != first[1].shape) {
      return confirmed(
          confirmations, first_difference(first[0].shape, first[1].shape),
          [&](std::size_t side, const View& v) { return v.shape == first.at(side).shape; });
    }
    const Reading reading(*field_, first[0]);
    std::array<Runs, 2> runs;
    for (std::size_t k = 0; k < 2 * runs[0].size(); ++k) {
      const View view = k < 2 ? first.at(k) : run(k % 2);
      if (view.shape != reading.shape()) return branching();
      runs.at(k % 2).at(k / 2) = reading.of(view);
    }
    for (std::size_t side = 0; side < 2; ++side) {
      if (const auto sum =
              broken_relation(*field_, reading.order(), runs.at(side), runs.at(1 - side)[0]))
        return confirmed(confirmations, reading, *sum, side, runs.at(side)[0]);
    }
    return {
        Comparison::Outcome::same, Evidence::sampled, runs_,
        fmt::format("of {} values that are seen or interpolated, each one and each two obey the "
                    "same affine relations in both worlds, and so do any three of the first {} "
                    "unrelated ones; a leak that needs more is missed",
                    reading.order().size(), most_in_triples)};
  }

 private:
  View run(std::size_t side) {
    ++runs_;
    return (*worlds_.at(side))(tape_);
  }

  [[nodiscard]] Comparison branching() const {
    return {Comparison::Outcome::inconclusive, Evidence::sampled, runs_,
            "a world branches on its draws", true};
  }

  // If the worlds are the same, each round of this passes with a chance of at most 1/4.
  Comparison confirmed(std::size_t rounds, std::string witness,
                       const std::function<bool(std::size_t, const View&)>& is_typical) {
    for (std::size_t k = 0; k < 2 * rounds; ++k) {
      if (!is_typical(k % 2, run(k % 2))) return branching();
    }
    return {Comparison::Outcome::different, Evidence::sampled, runs_, std::move(witness)};
  }

  Comparison confirmed(std::size_t rounds, const Reading& reading, const Sum& sum,
                       std::size_t holder, const Values& its_run) {
    const Element fixed = value_of(*field_, sum, its_run);
    std::vector<std::string> names;
    for (const auto& term : sum) names.push_back(reading.name(term.first));
    const std::string given =
        sum.size() == 1
            ? ""
            : fmt::format(", given {}", fmt::join(std::span(names).subspan(1), " and "));
    return confirmed(
        rounds,
        fmt::format("in the {} world {} has one value{}; in the {} world it has another",
                    world_names.at(holder), names.front(), given, world_names.at(1 - holder)),
        [&](std::size_t side, const View& view) {
          return view.shape == reading.shape() &&
                 (value_of(*field_, sum, reading.of(view)) == fixed) == (side == holder);
        });
  }

  const Field* field_;
  std::array<const Sampler*, 2> worlds_;
  SeededTape tape_;
  std::size_t runs_ = 0;
};

}  // namespace

Comparison compare_relations(const Field& field, const Sampler& real, const Sampler& ideal,
                             std::uint64_t seed, std::size_t confirmations) {
  if (field.prime() < (std::uint64_t{1} << 60U)) {
    return {Comparison::Outcome::inconclusive, Evidence::sampled, 0,
            "relations can be trusted only in a field above 2^60"};
  }
  return RelationSearch(field, real, ideal, seed).compare(confirmations);
}

}  // namespace qmpc
