#include <algorithm>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/views/compare.hpp"
#include "properties/views/listed_tape.hpp"

namespace qmpc {
namespace {

// A tape of k draws weighs p^(longest - k), so all weights are whole numbers.
struct Profile {
  std::map<std::pair<Bytes, Values>, std::array<std::uint64_t, 2>> weights;
  std::uint64_t total = 1;
  std::size_t longest = 0;
  std::size_t runs = 0;

  Profile(std::uint64_t p, std::uint64_t limit) {
    for (; total <= limit / p; total *= p) ++longest;
  }

  // Counts through the tapes like an odometer. How many draws a run makes may depend on the draws.
  bool take(const Field& field, const Sampler& world, std::size_t side) {
    Values digits;
    do {
      ListedTape tape(digits);
      View view = world(tape);
      ++runs;
      if (tape.drawn() > longest) return false;
      digits.resize(tape.drawn());
      std::uint64_t weight = total;
      for (std::size_t i = 0; i < digits.size(); ++i) weight /= field.prime();
      weights[{std::move(view.shape), std::move(view.elements)}].at(side) += weight;
      while (!digits.empty() && ++digits.back().residue == field.prime()) digits.pop_back();
    } while (!digits.empty());
    return true;
  }

  // The first value of this view at which the worlds' chances part.
  [[nodiscard]] std::string witness_in(const Bytes& shape, const Values& values) const {
    // For each length, the weights of the views that begin with so many of its values.
    std::vector<std::array<std::uint64_t, 2>> begun(values.size() + 1);
    const Bytes* rival = nullptr;
    for (const auto& [view, weight] : weights) {
      if (view.first != shape) {
        if (weight[1] > weight[0]) rival = &view.first;
        continue;
      }
      const auto shared = std::ranges::mismatch(values, view.second).in1 - values.begin();
      for (auto& sum : std::span(begun).first(static_cast<std::size_t>(shared) + 1))
        sum = {sum[0] + weight[0], sum[1] + weight[1]};
    }
    std::size_t length = 0;
    while (begun[length][0] <= begun[length][1]) ++length;
    const auto chance = [&](std::size_t side) {
      return static_cast<double>(begun[length].at(side)) / static_cast<double>(total);
    };
    const std::string chances = fmt::format(
        "has chance {:.3g} in the real world and {:.3g} in the ideal one", chance(0), chance(1));
    if (length == 0)
      return "a flow of messages " + chances + "; " + first_difference(shape, *rival);
    std::vector<std::uint64_t> residues;
    for (const Element value : std::span(values).first(length)) residues.push_back(value.residue);
    return fmt::format("a view that begins with the values {}, up to {}, {}",
                       fmt::join(residues, " "), name_of_value(shape, length - 1), chances);
  }
};

}  // namespace

Comparison compare_exhaustively(const Field& field, const Sampler& real, const Sampler& ideal,
                                std::size_t max_runs) {
  using enum Comparison::Outcome;
  Profile profile(field.prime(), max_runs);
  if (!profile.take(field, real, 0) || !profile.take(field, ideal, 1)) {
    return {inconclusive, Evidence::exhaustive, profile.runs,
            fmt::format("a world has more than {} tapes", max_runs)};
  }
  const auto excess_of = [](const auto& entry) {
    return entry.second[0] - std::min(entry.second[0], entry.second[1]);
  };
  std::uint64_t excess = 0;
  for (const auto& entry : profile.weights) excess += excess_of(entry);
  const std::string detail =
      fmt::format("{} views over F_{}, at statistical distance {:.3g}", profile.weights.size(),
                  field.prime(), static_cast<double>(excess) / static_cast<double>(profile.total));
  if (excess == 0) return {same, Evidence::exhaustive, profile.runs, detail};
  const auto& [shape, values] = std::ranges::max_element(profile.weights, {}, excess_of)->first;
  return {different, Evidence::exhaustive, profile.runs,
          detail + ": " + profile.witness_in(shape, values)};
}

}  // namespace qmpc
