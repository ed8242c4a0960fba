#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "properties/views/compare.hpp"
#include "properties/views/echelon.hpp"
#include "properties/views/listed_tape.hpp"

namespace qmpc {
namespace {

// Each identity is tested at this many random points (Schwartz-Zippel).
constexpr int test_points = 2;
constexpr std::size_t highest_degree = 256;  // Of a view, as a polynomial of the draws.
constexpr std::size_t draws_at_once = 12;    // Most draws are linear, and are seen to be together.

std::size_t first_nonzero(const Echelon::Row& row) {
  return static_cast<std::size_t>(
      std::ranges::find_if(row, [](std::uint64_t entry) { return entry != 0; }) - row.begin());
}

class CopiedTape final : public Tape {
 public:
  CopiedTape(Tape& source, Values& copy) : source_(&source), copy_(&copy) {}
  void draw(Use use, std::span<Element> out) override {
    source_->draw(use, out);
    copy_->insert(copy_->end(), out.begin(), out.end());
  }

 private:
  Tape* source_;
  Values* copy_;
};

// The set of views that a world can give, found by running it on chosen tapes.
//
// Some draws enter the view V linearly, with constant coefficients, and span K. Modulo K and the
// span N of the non-linear terms, V is an affine function A of the other draws. If A also fixes V
// modulo K, then V is uniform on a set of p^(dim K + rank A) views, and two linear solves lead from
// any of them back to a tape. An affine view is the case N = 0. A multiplication fits because each
// product in it is either hidden by a fresh draw or is a product of values that are in the view.
class Support {
 public:
  Support(const Field& field, const Sampler& world, Stream& stream, std::size_t probes)
      : field_(&field), world_(&world), stream_(&stream), basis_(field.prime(), 0) {
    const View first = [&] {
      SeededTape fresh(field, Stream(stream.word(), "length"));
      CopiedTape tape(fresh, origin_);
      return world(tape);
    }();
    shape_ = first.shape;
    at_origin_ = first.elements;
    basis_ = Echelon(field.prime(), at_origin_.size());
    polynomial_ = fits_a_polynomial(probes);
    structured_ = polynomial_ && analyse();
  }

  // In all runs so far the flow of messages and the number of draws were the same, and the values
  // were those of one polynomial.
  [[nodiscard]] bool straight() const { return steady_ && polynomial_; }
  [[nodiscard]] bool structured() const { return structured_; }
  [[nodiscard]] const Bytes& shape() const { return shape_; }
  [[nodiscard]] std::size_t runs() const { return runs_; }
  [[nodiscard]] std::size_t dimension() const { return basis_.rank() - non_linear_rank_; }
  [[nodiscard]] std::size_t non_linear_rank() const { return non_linear_rank_; }

  Values sample() { return run(random_tape()); }

  // Looks for a tape that gives this very view, and runs it to be sure. If there is none, says
  // which value is out of this world's reach.
  std::optional<std::string> objection_to(const Values& view, std::string_view its_world,
                                          std::string_view this_world) {
    Values tape = origin_;
    Row gap = difference(at_origin_, view);
    const bool affine_part_fits = correct(tape, gap, basis_.rank());
    if (affine_part_fits) {
      gap = difference(run(tape), view);
      if (correct(tape, gap, linear_rank_)) {
        const Values reached = run(tape);
        if (reached == view) return std::nullopt;
        gap = difference(reached, view);
      }
    }
    const std::size_t at = first_nonzero(gap);
    return fmt::format("in the {} world {} can be {}; {}the {} world always has {} there",
                       its_world, name_of_value(shape_, at), view[at].residue,
                       affine_part_fits ? "given the rest of that view, " : given_what_fixes(at),
                       this_world, field_->add(view[at], {gap[at]}).residue);
  }

 private:
  using Row = Echelon::Row;

  Values random_values(std::size_t count) {
    Values values(count);
    for (Element& value : values) value = stream_->element(*field_);
    return values;
  }
  Values random_tape() { return random_values(origin_.size()); }

  Values run(const Values& listed) {
    ++runs_;
    ListedTape tape(listed);
    View view = (*world_)(tape);
    steady_ = steady_ && view.shape == shape_ && tape.drawn() == origin_.size();
    view.elements.resize(at_origin_.size());
    return std::move(view.elements);
  }

  // a - b, with room for a combination of draws.
  [[nodiscard]] Row difference(const Values& a, const Values& b) const {
    Row row(a.size() + origin_.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i] != b[i]) row[i] = field_->sub(a[i], b[i]).residue;
    }
    return row;
  }

  void shift(Values& tape, const Row& row, Element factor) const {
    for (std::size_t i = 0; i < tape.size(); ++i)
      tape[i] = field_->mul_add(factor, {row[at_origin_.size() + i]}, tape[i]);
  }

  // Moves the tape so as to close the gap, or leaves in `gap` what the first rows cannot close.
  bool correct(Values& tape, Row& gap, std::size_t rows) const {
    if (!basis_.reduce(gap, rows)) return false;
    shift(tape, gap, Element{1});
    return true;
  }

  // Names the earlier values of which the one at `index` is an affine function.
  [[nodiscard]] std::string given_what_fixes(std::size_t index) const {
    Row relation(at_origin_.size());
    relation[index] = 1;
    relation = basis_.annihilator(std::move(relation));
    std::vector<std::string> names;
    std::size_t unnamed = 0;
    for (std::size_t i = 0; i < index; ++i) {
      if (relation[i] != 0 && names.size() == 2) ++unnamed;
      if (relation[i] != 0 && names.size() < 2) names.push_back(name_of_value(shape_, i));
    }
    if (unnamed > 0) names.push_back(fmt::format("and {} more", unnamed));
    return names.empty()
               ? ""
               : fmt::format("given {}, ", fmt::join(names, names.size() > 2 ? ", " : " and "));
  }

  // On a random line through the tapes, a random sum of the view's values must be a polynomial.
  // Newton's form takes in points until one fits, and then so many must. Each point is a uniform
  // tape, so a branch shows as often as it is taken.
  bool fits_a_polynomial(std::size_t probes) {
    const Values start = random_tape();
    const Values direction = random_tape();
    const Values weights = random_values(at_origin_.size());
    std::vector<std::pair<Element, Element>> terms;  // A point, and its coefficient.
    Values tape(start.size());
    for (std::size_t fitted = 0; fitted < probes && steady_;) {
      const Element x = stream_->element(*field_);
      for (std::size_t i = 0; i < tape.size(); ++i)
        tape[i] = field_->mul_add(x, direction[i], start[i]);
      const Values view = run(tape);
      Element excess;
      for (std::size_t i = 0; i < view.size(); ++i)
        excess = field_->mul_add(weights[i], view[i], excess);
      Element product{1};
      for (const auto& [point, coefficient] : terms) {
        excess = field_->sub(excess, field_->mul(coefficient, product));
        product = field_->mul(product, field_->sub(x, point));
      }
      if (excess == Element{}) {
        ++fitted;
      } else if (fitted > 0 || terms.size() > highest_degree) {
        return false;
      } else {
        terms.emplace_back(x, field_->mul(excess, field_->inverse(product)));
      }
    }
    return steady_;
  }

  Row slope(Values tape, const Values& view, std::size_t draw) {
    tape[draw] = field_->add(tape[draw], Element{1});
    return difference(run(tape), view);
  }

  // V(to) - V(from), less what the slopes at the origin predict.
  Row unexplained(const Values& to, const Values& from, const Values& at_from) {
    Row row = difference(run(to), at_from);
    for (std::size_t i = 0; i < to.size(); ++i) {
      if (from[i] != to[i])
        basis_.add_multiple(row, slopes_[i], field_->sub(from[i], to[i]).residue);
    }
    return row;
  }

  bool insert_slope(std::size_t draw, Row& row) {
    row = slopes_[draw];
    row[at_origin_.size() + draw] = 1;
    return basis_.insert(row);
  }

  // Whether the draws from `first` up to `end` have the same slopes elsewhere as at the origin.
  bool are_linear(std::size_t first, std::size_t end, const Values& elsewhere,
                  const Values& at_elsewhere) {
    Values moved = elsewhere;
    for (std::size_t i = first; i < end; ++i) moved[i] = stream_->element(*field_);
    Row row = unexplained(moved, elsewhere, at_elsewhere);
    return basis_.reduce(row, 0);
  }

  bool find_linear_draws() {
    const std::size_t draws = origin_.size();
    for (std::size_t i = 0; i < draws; ++i) slopes_.push_back(slope(origin_, at_origin_, i));
    const Values elsewhere = random_tape();
    const Values at_elsewhere = run(elsewhere);
    Row row;
    for (std::size_t first = 0; first < draws; first += draws_at_once) {
      const std::size_t end = std::min(draws, first + draws_at_once);
      const bool all = are_linear(first, end, elsewhere, at_elsewhere);
      for (std::size_t i = first; i < end; ++i) {
        linear_.push_back(all || are_linear(i, i + 1, elsewhere, at_elsewhere));
        if (linear_[i]) insert_slope(i, row);
      }
    }
    linear_rank_ = basis_.rank();
    for (int probe = 0; probe < test_points && steady_; ++probe) {
      const Values from = random_tape();
      Values to = random_tape();
      for (std::size_t i = 0; i < to.size(); ++i) to[i] = linear_[i] ? to[i] : from[i];
      row = unexplained(to, from, run(from));
      if (!basis_.reduce(row, 0)) return false;
    }
    return steady_;
  }

  bool analyse() {
    if (!find_linear_draws()) return false;
    for (int inside = 0; inside < test_points && steady_;) {
      Row row = unexplained(random_tape(), origin_, at_origin_);
      inside = basis_.insert(row) ? 0 : inside + 1;
    }
    non_linear_rank_ = basis_.rank() - linear_rank_;

    std::vector<Row> kernel;
    for (std::size_t i = 0; i < origin_.size(); ++i) {
      if (Row row; !linear_[i] && !insert_slope(i, row)) kernel.push_back(std::move(row));
    }
    for (int probe = 0; probe < test_points; ++probe) {
      const Values from = random_tape();
      Values to = from;
      for (const Row& direction : kernel) shift(to, direction, stream_->element(*field_));
      Row row = difference(run(to), run(from));
      if (!basis_.reduce(row, linear_rank_)) return false;
    }
    return true;
  }

  const Field* field_;
  const Sampler* world_;
  Stream* stream_;
  Bytes shape_;
  Values origin_;
  Values at_origin_;
  std::vector<Row> slopes_;
  std::vector<bool> linear_;
  Echelon basis_;  // K, then N, then A.
  std::size_t linear_rank_ = 0;
  std::size_t non_linear_rank_ = 0;
  std::size_t runs_ = 1;
  bool steady_ = true;
  bool polynomial_ = false;
  bool structured_ = false;
};

// A view of one world that the other cannot give.
std::optional<std::string> escape(std::array<Support, 2>& worlds) {
  for (std::size_t from = 0; from < 2; ++from) {
    Support& other = worlds.at(1 - from);
    for (int probe = 0; probe < test_points && other.structured(); ++probe) {
      if (auto witness = other.objection_to(worlds.at(from).sample(), world_names.at(from),
                                            world_names.at(1 - from)))
        return witness;
    }
  }
  return std::nullopt;
}

}  // namespace

double rarest_branch_noticed(std::size_t probes) {
  return 1 - std::pow(0.01, 1 / static_cast<double>(probes));
}

Comparison compare_exactly(const Field& field, const Sampler& real, const Sampler& ideal,
                           std::uint64_t seed, std::size_t probes) {
  using enum Comparison::Outcome;
  if (field.prime() < (std::uint64_t{1} << 60U)) {
    return {inconclusive, Evidence::exact, 0,
            "identities can be trusted only in a field above 2^60"};
  }
  Stream stream(seed, "exact");
  std::array worlds{Support(field, real, stream, probes), Support(field, ideal, stream, probes)};
  const Support& reals = worlds.front();
  const Support& ideals = worlds.back();
  const auto straight = [&] { return reals.straight() && ideals.straight(); };
  std::optional<std::string> witness;
  if (straight())
    witness = reals.shape() == ideals.shape() ? escape(worlds)
                                              : first_difference(reals.shape(), ideals.shape());
  const std::size_t runs = reals.runs() + ideals.runs();
  if (!straight()) {
    return {inconclusive, Evidence::exact, runs,
            fmt::format("the {} world branches on its draws, so its view is no polynomial of them",
                        world_names.at(reals.straight() ? 1 : 0)),
            true};
  }
  if (witness) return {different, Evidence::exact, runs, *witness};
  if (!reals.structured() || !ideals.structured()) {
    return {inconclusive, Evidence::exact, runs,
            "a view is not uniform on a set that linear algebra can describe"};
  }
  return {
      same, Evidence::exact, runs,
      fmt::format("both uniform on one set of dimension {}, with {} non-linear directions; a "
                  "branch that is taken with chance {:.2g}% is noticed 99% of the time, and a "
                  "rarer one may be missed",
                  reals.dimension(), reals.non_linear_rank(), 100 * rarest_branch_noticed(probes))};
}

}  // namespace qmpc
