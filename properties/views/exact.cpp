#include <fmt/format.h>

#include "properties/views/compare.hpp"
#include "properties/views/echelon.hpp"
#include "properties/views/listed_tape.hpp"

namespace qmpc {
namespace {

// Each identity is tested at this many random points (Schwartz-Zippel).
constexpr int test_points = 2;

// The set of views that a world can give, found by running it on chosen tapes.
//
// Some draws enter the view V linearly, with constant coefficients, and span K. Modulo K and the
// span N of the non-linear terms, V is an affine function A of the other draws. If A also fixes V
// modulo K, then V is uniform on a set of p^(dim K + rank A) views, and two linear solves lead from
// any of them back to a tape. An affine view is the case N = 0. A multiplication fits because each
// product in it is either hidden by a fresh draw or is a product of values that are in the view.
class Support {
 public:
  Support(const Field& field, const Sampler& world, Stream& stream)
      : field_(&field), world_(&world), stream_(&stream), basis_(field.prime(), 0) {
    const Values endless = random_values(1U << 16U);
    ListedTape tape(endless);
    const View first = world(tape);
    shape_ = first.shape;
    origin_ = endless;
    origin_.resize(tape.drawn());
    at_origin_ = first.elements;
    basis_ = Echelon(field.prime(), at_origin_.size());
    structured_ = analyse() && steady_;
  }

  // The shape of the view and the number of draws were the same in all runs.
  [[nodiscard]] bool steady() const { return steady_; }
  [[nodiscard]] bool structured() const { return structured_; }
  [[nodiscard]] const Bytes& shape() const { return shape_; }
  [[nodiscard]] std::size_t runs() const { return runs_; }
  [[nodiscard]] std::size_t dimension() const { return basis_.rank() - non_linear_rank_; }
  [[nodiscard]] std::size_t non_linear_rank() const { return non_linear_rank_; }

  Values sample() { return run(random_tape()); }

  // Finds a tape that gives this very view, and runs it to be sure.
  bool contains(const Values& view) {
    Values tape = origin_;
    return correct(tape, view, at_origin_, basis_.rank()) &&
           correct(tape, view, run(tape), linear_rank_) && run(tape) == view;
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

  bool correct(Values& tape, const Values& wanted, const Values& current, std::size_t rows) const {
    Row row = difference(current, wanted);
    if (!basis_.reduce(row, rows)) return false;
    shift(tape, row, Element{1});
    return true;
  }

  Row slope(Values tape, const Values& view, std::size_t draw) {
    tape[draw] = field_->add(tape[draw], Element{1});
    return difference(run(tape), view);
  }

  // V(to) - V(from), less what the slopes at the origin predict.
  Row unexplained(const Values& to, const Values& from, const Values& at_from) {
    Row row = difference(run(to), at_from);
    for (std::size_t i = 0; i < to.size(); ++i)
      basis_.add_multiple(row, slopes_[i], field_->sub(from[i], to[i]).residue);
    return row;
  }

  bool insert_slope(std::size_t draw, Row& row) {
    row = slopes_[draw];
    row[at_origin_.size() + draw] = 1;
    return basis_.insert(row);
  }

  bool find_linear_draws() {
    const Values elsewhere = random_tape();
    const Values at_elsewhere = run(elsewhere);
    Row row;
    for (std::size_t i = 0; i < origin_.size() && steady_; ++i) {
      slopes_.push_back(slope(origin_, at_origin_, i));
      linear_.push_back(slopes_[i] == slope(elsewhere, at_elsewhere, i));
      if (linear_[i]) insert_slope(i, row);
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
  bool structured_ = false;
};

bool escapes(Support& from, Support& other) {
  for (int probe = 0; probe < test_points && other.structured(); ++probe) {
    if (!other.contains(from.sample())) return true;
  }
  return false;
}

}  // namespace

Comparison compare_exactly(const Field& field, const Sampler& real, const Sampler& ideal,
                           std::uint64_t seed) {
  using enum Comparison::Outcome;
  if (field.prime() < (std::uint64_t{1} << 60U)) {
    return {inconclusive, Evidence::exact, 0,
            "identities can be trusted only in a field above 2^60"};
  }
  Stream stream(seed, "exact");
  Support reals(field, real, stream);
  Support ideals(field, ideal, stream);
  const auto result = [&](Comparison::Outcome outcome, const std::string& detail) {
    return Comparison{outcome, Evidence::exact, reals.runs() + ideals.runs(), detail};
  };
  if (!reals.steady() || !ideals.steady())
    return result(inconclusive, "the flow of messages depends on the tapes");
  if (reals.shape() != ideals.shape())
    return result(different, "the worlds differ in their flow of messages");
  if (escapes(reals, ideals))
    return result(different, "no tape of the simulator gives a real view");
  if (escapes(ideals, reals)) return result(different, "no real tapes give a simulated view");
  if (!reals.structured() || !ideals.structured() || !reals.steady() || !ideals.steady()) {
    return result(inconclusive, "a view is not uniform on a set that linear algebra can describe");
  }
  return result(
      same, fmt::format("both uniform on one set of dimension {}, with {} non-linear directions",
                        reals.dimension(), reals.non_linear_rank()));
}

}  // namespace qmpc
