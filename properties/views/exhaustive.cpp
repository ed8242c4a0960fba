#include <map>

#include <fmt/format.h>

#include "properties/views/compare.hpp"
#include "properties/views/listed_tape.hpp"

namespace qmpc {
namespace {

// A tape of k draws weighs p^(longest - k), so all weights are whole numbers.
struct Census {
  std::map<std::pair<Bytes, Values>, std::array<std::uint64_t, 2>> weights;
  std::uint64_t total = 1;
  std::size_t longest = 0;
  std::size_t runs = 0;

  Census(std::uint64_t p, std::uint64_t limit) {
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
};

}  // namespace

Comparison compare_exhaustively(const Field& field, const Sampler& real, const Sampler& ideal,
                                std::size_t max_runs) {
  using enum Comparison::Outcome;
  Census census(field.prime(), max_runs);
  if (!census.take(field, real, 0) || !census.take(field, ideal, 1)) {
    return {inconclusive, Evidence::exhaustive, census.runs,
            fmt::format("a world has more than {} tapes", max_runs)};
  }
  std::uint64_t excess = 0;
  for (const auto& [view, weight] : census.weights)
    excess += weight[0] > weight[1] ? weight[0] - weight[1] : 0;
  return {
      excess == 0 ? same : different, Evidence::exhaustive, census.runs,
      fmt::format("{} views over F_{}, at statistical distance {:.3g}", census.weights.size(),
                  field.prime(), static_cast<double>(excess) / static_cast<double>(census.total))};
}

}  // namespace qmpc
