#include "impl/runtime/algebra/matrix.hpp"

#include <algorithm>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace qmpc {
namespace {

#ifdef __x86_64__

constexpr std::size_t lanes = 8;
using Lanes = std::uint64_t __attribute__((vector_size(8 * lanes)));

// The middle sum below gains three terms of 52 bits for each product.
constexpr std::size_t most_vector_terms = 1024;

[[gnu::target("avx512f,avx512ifma")]] inline Lanes add_low(Lanes sum, Lanes x, Lanes y) {
  return Lanes(_mm512_madd52lo_epu64(__m512i(sum), __m512i(x), __m512i(y)));
}

[[gnu::target("avx512f,avx512ifma")]] inline Lanes add_high(Lanes sum, Lanes x, Lanes y) {
  return Lanes(_mm512_madd52hi_epu64(__m512i(sum), __m512i(x), __m512i(y)));
}

// Congruent to x 2^shift, since 2^61 is 1.
[[gnu::target("avx512f")]] inline Lanes rotated(Lanes x, unsigned shift) {
  return ((x << shift) & default_prime) + (x >> (61 - shift));
}

// Each factor is split at bit 52, and the parts of weight 1, 2^52 and 2^104 are summed apart.
[[gnu::target("avx512f,avx512ifma")]] Matrix vector_product(const Matrix& a, const Matrix& b) {
  Matrix c(a.rows(), b.columns());
  for (std::size_t k = 0; k < b.columns(); k += lanes) {
    const auto used = static_cast<__mmask8>((1U << std::min(lanes, b.columns() - k)) - 1);
    for (std::size_t r = 0; r < a.rows(); ++r) {
      // Seven sums, so that no multiplication waits for another.
      Lanes low{};
      Lanes middle_a{};
      Lanes middle_b{};
      Lanes middle_c{};
      Lanes high_a{};
      Lanes high_b{};
      Lanes high_c{};
      for (std::size_t i = 0; i < a.columns(); ++i) {
        const Lanes x = Lanes{} + a[r][i].residue;
        const auto y = Lanes(_mm512_maskz_loadu_epi64(used, &b[i][k]));
        low = add_low(low, x, y);
        middle_a = add_high(middle_a, x, y);
        middle_b = add_low(middle_b, x >> 52U, y);
        middle_c = add_low(middle_c, x, y >> 52U);
        high_a = add_low(high_a, x >> 52U, y >> 52U);
        high_b = add_high(high_b, x >> 52U, y);
        high_c = add_high(high_c, x, y >> 52U);
      }
      const Lanes middle = middle_a + middle_b + middle_c;
      const Lanes high = high_a + high_b + high_c;
      const Lanes sum = rotated(rotated(low, 0) + rotated(middle, 52) + rotated(high, 43), 0);
      const Lanes reduced = (sum + ((sum + 1) >> 61U)) & default_prime;
      _mm512_mask_storeu_epi64(&c[r][k], used, __m512i(reduced));
    }
  }
  return c;
}

#endif

// A row of the product at as many columns as the registers have room for.
template <std::size_t... Column>
void add_products(const Field& field, std::span<const Element> weights, const Element* b,
                  std::size_t stride, Element* c, std::index_sequence<Column...> /*columns*/) {
  std::array<__uint128_t, sizeof...(Column)> sums{c[Column].residue...};
  for (std::size_t at = 0; const Element weight : weights) {
    ((sums[Column] += static_cast<__uint128_t>(weight.residue) * b[at + Column].residue), ...);
    at += stride;
  }
  ((c[Column] = field.reduce(sums[Column])), ...);
}

}  // namespace

[[gnu::flatten]] Matrix portable_product(const Field& field, const Matrix& a, const Matrix& b) {
  // A residue and this many products of residues fit into 128 bits.
  const std::size_t lazy_terms = field.prime() <= default_prime ? 63 : 15;
  const std::size_t columns = b.columns();
  Matrix c(a.rows(), columns);
  for (std::size_t r = 0; r < a.rows(); ++r) {
    for (std::size_t first = 0; first < a.columns(); first += lazy_terms) {
      const auto weights = a[r].subspan(first, std::min(lazy_terms, a.columns() - first));
      std::size_t k = 0;
      for (; k + 4 <= columns; k += 4)
        add_products(field, weights, &b[first][k], columns, &c[r][k],
                     std::make_index_sequence<4>());
      for (; k < columns; ++k)
        add_products(field, weights, &b[first][k], columns, &c[r][k],
                     std::make_index_sequence<1>());
    }
  }
  return c;
}

Matrix product(const Field& field, const Matrix& a, const Matrix& b) {
  field.count_multiplications(a.rows() * a.columns() * b.columns());
#ifdef __x86_64__
  if (field.prime() == default_prime && b.columns() > 1 && a.columns() <= most_vector_terms &&
      __builtin_cpu_supports("avx512ifma")) {
    return vector_product(a, b);
  }
#endif
  return portable_product(field, a, b);
}

}  // namespace qmpc
