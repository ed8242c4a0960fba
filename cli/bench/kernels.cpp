#include <numeric>

#include <benchmark/benchmark.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>

#include "impl/runtime/algebra/berlekamp_welch.hpp"

namespace qmpc {

namespace {

constexpr std::size_t batch = 256;

// `batch` polynomials of the degree that a quorum with that many points uses.
struct Sharings {
  explicit Sharings(const benchmark::State& state)
      : points(static_cast<std::size_t>(state.range(0))),
        width((points - 1) / 3 + 1),
        coefficients(batch * width) {
    SeededTape(field, Stream(1, "bench")).draw(Use::coefficients, coefficients);
  }
  [[nodiscard]] Matrix shares() const {
    return evaluate_at_seats(field, coefficients, width, points);
  }

  Field field;
  std::size_t points;
  std::size_t width;
  Values coefficients;
};

// FLINT's subproduct tree and interpolation weights for the same points, made beforehand.
class FlintTree {
 public:
  explicit FlintTree(std::size_t points)
      : size_(static_cast<slong>(points)), tree_(_nmod_poly_tree_alloc(size_)), weights_(points) {
    nmod_init(&modulus_, default_prime);
    std::vector<ulong> xs(points);
    std::iota(xs.begin(), xs.end(), 1);
    _nmod_poly_tree_build(tree_, xs.data(), size_, modulus_);
    _nmod_poly_interpolation_weights(weights_.data(), tree_, size_, modulus_);
  }
  FlintTree(const FlintTree&) = delete;
  FlintTree& operator=(const FlintTree&) = delete;
  FlintTree(FlintTree&&) = delete;
  FlintTree& operator=(FlintTree&&) = delete;
  ~FlintTree() { _nmod_poly_tree_free(tree_, size_); }

  void evaluate(std::span<const ulong> polynomial, std::span<ulong> values) const {
    _nmod_poly_evaluate_nmod_vec_fast_precomp(values.data(), polynomial.data(),
                                              std::ssize(polynomial), tree_, size_, modulus_);
  }
  void interpolate(std::span<const ulong> values, std::span<ulong> polynomial) const {
    _nmod_poly_interpolate_nmod_vec_fast_precomp(polynomial.data(), values.data(), tree_,
                                                 weights_.data(), size_, modulus_);
  }

 private:
  slong size_;
  ulong** tree_;
  std::vector<ulong> weights_;
  nmod_t modulus_{};
};

// Each benchmark checks its last result, so that both sides are seen to do the same work.
void conclude(benchmark::State& state, bool right) {
  if (!right) state.SkipWithError("the result is wrong");
  state.SetItemsProcessed(state.iterations() * std::int64_t{batch});
}

void share(benchmark::State& state) {
  const Sharings s(state);
  while (state.KeepRunning()) benchmark::DoNotOptimize(s.shares());
  conclude(state,
           s.shares()[2][0] == evaluate(s.field, std::span(s.coefficients).first(s.width), {3}));
}

void share_flint(benchmark::State& state) {
  const Sharings s(state);
  const FlintTree tree(s.points);
  std::vector<ulong> coefficients;
  for (const Element c : s.coefficients) coefficients.push_back(c.residue);
  std::vector<ulong> values(batch * s.points);
  while (state.KeepRunning()) {
    for (std::size_t k = 0; k < batch; ++k)
      tree.evaluate(std::span(coefficients).subspan(k * s.width, s.width),
                    std::span(values).subspan(k * s.points));
  }
  conclude(state, values.back() == s.shares()[s.points - 1][batch - 1].residue);
}

// From all the points, with the check that they lie on one polynomial of the right degree.
void reconstruct(benchmark::State& state) {
  const Sharings s(state);
  const Matrix dealt = s.shares();
  SharesBySeat shares(s.points, std::vector<Share>());
  for (std::size_t seat = 0; seat < s.points; ++seat) {
    for (const Element value : dealt[seat]) shares[seat]->push_back({value});
  }
  std::optional<DecodedBatch> decoded;
  while (state.KeepRunning()) decoded = decode_batch(s.field, shares, batch, s.width - 1);
  conclude(state, decoded && decoded->secrets.back() == s.coefficients[(batch - 1) * s.width]);
}

void reconstruct_flint(benchmark::State& state) {
  const Sharings s(state);
  const FlintTree tree(s.points);
  const Matrix dealt = s.shares();
  std::vector<ulong> values;
  values.reserve(batch * s.points);
  for (std::size_t i = 0; i < batch * s.points; ++i)
    values.push_back(dealt[i % s.points][i / s.points].residue);
  std::vector<ulong> polynomial(s.points);
  while (state.KeepRunning()) {
    for (std::size_t k = 0; k < batch; ++k)
      tree.interpolate(std::span(values).subspan(k * s.points), polynomial);
  }
  conclude(state, polynomial.front() == s.coefficients[(batch - 1) * s.width].residue &&
                      polynomial.back() == 0);
}

// What sharing costs on a processor without the vector kernel.
void share_portable(benchmark::State& state) {
  const Sharings s(state);
  Matrix a(s.points, s.width);
  Matrix b(s.width, batch);
  for (std::size_t r = 0; r < a.rows(); ++r)
    std::ranges::copy(std::span(s.coefficients).subspan(r, s.width), a[r].begin());
  for (std::size_t r = 0; r < b.rows(); ++r)
    std::ranges::copy(std::span(s.coefficients).subspan(r * batch, batch), b[r].begin());
  while (state.KeepRunning()) benchmark::DoNotOptimize(portable_product(s.field, a, b));
  conclude(state, portable_product(s.field, a, b) == product(s.field, a, b));
}

BENCHMARK(share)->Arg(16)->Arg(64);
BENCHMARK(share_portable)->Arg(16)->Arg(64);
BENCHMARK(share_flint)->Arg(16)->Arg(64);
BENCHMARK(reconstruct)->Arg(16)->Arg(64);
BENCHMARK(reconstruct_flint)->Arg(16)->Arg(64);

}  // namespace

}  // namespace qmpc
