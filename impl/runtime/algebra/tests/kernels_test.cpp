#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "impl/runtime/algebra/tests/support.hpp"

namespace qmpc {

namespace {

// The largest residues come often, since that is where lazy reduction would overflow.
Matrix random_matrix(const Field& field, Stream& stream, std::size_t rows, std::size_t columns) {
  Matrix m(rows, columns);
  const std::uint64_t extremes = stream.below(3);
  for (std::size_t r = 0; r < rows; ++r) {
    for (Element& entry : m[r])
      entry = stream.below(2) < extremes ? Element{field.prime() - 1} : stream.element(field);
  }
  return m;
}

Matrix product_by_division(const Field& field, const Matrix& a, const Matrix& b) {
  Matrix c(a.rows(), b.columns());
  for (std::size_t r = 0; r < c.rows(); ++r) {
    for (std::size_t k = 0; k < c.columns() * a.columns(); ++k) {
      const std::size_t i = k / c.columns();
      std::uint64_t& sum = c[r][k % c.columns()].residue;
      sum = static_cast<std::uint64_t>(
          (static_cast<__uint128_t>(a[r][i].residue) * b[i][k % c.columns()].residue + sum) %
          field.prime());
    }
  }
  return c;
}

TEST(Kernels, BothProductsAgreeWithPlainDivision) {
  Stream stream(1, "kernels");
  for (const std::uint64_t prime :
       {std::uint64_t{5}, default_prime, (std::uint64_t{1} << 62U) - 57}) {
    const Field field(prime);
    for (const std::size_t terms :
         {0U, 1U, 2U, 14U, 15U, 16U, 31U, 63U, 64U, 65U, 1024U, 1025U, 3000U}) {
      for (std::size_t columns = 0; columns <= 17; ++columns) {
        const Matrix a = random_matrix(field, stream, 2, terms);
        const Matrix b = random_matrix(field, stream, terms, columns);
        const Matrix expected = product_by_division(field, a, b);
        ASSERT_TRUE(product(field, a, b) == expected) << prime << " " << terms << " " << columns;
        ASSERT_TRUE(portable_product(field, a, b) == expected);
      }
    }
  }
}

TEST(Kernels, ASumOfExactlyThePrimeIsZero) {
  const Field field;
  Matrix a(1, 2);
  Matrix b(2, 8);
  std::ranges::fill(a[0], Element{1});
  std::ranges::fill(b[0], Element{1});
  std::ranges::fill(b[1], Element{default_prime - 1});
  const std::uint64_t before = field.multiplications();
  EXPECT_EQ(product(field, a, b).copy_of(0), Values(8));
  EXPECT_EQ(field.multiplications() - before, 16U);
}

TEST(Kernels, SharesStayRightWhenTheStoreOfMatricesOverflows) {
  const Field field;
  const Values polynomial(700, Element{3});
  for (std::size_t seats = 1000; seats < 1010; ++seats)
    ASSERT_EQ(evaluate_at_seats(field, polynomial, 700, seats)[6][0],
              evaluate(field, polynomial, {7}));
}

TEST(Kernels, ABasisGivesThePolynomialsBackPastMissingAndSuspectSeats) {
  const Field field;
  const Values polynomials = elements({5, 0, 7, 1, 2, 3});
  const Matrix dealt = evaluate_at_seats(field, polynomials, 3, 6);
  SharesBySeat shares(6);
  for (std::size_t s = 1; s < 6; ++s) shares[s] = {{dealt[s][0]}, {dealt[s][1]}};
  shares[2]->back() = {};
  std::vector<bool> suspects(6);
  EXPECT_NE(Basis(shares, 2, 2, suspects).coefficients(field), polynomials);
  suspects[2] = true;
  EXPECT_EQ(Basis(shares, 2, 2, suspects).coefficients(field), polynomials);
}

TEST(Kernels, TheRangeCheckRefusesEveryKindOfOutsider) {
  const Field field(7);
  EXPECT_TRUE(field.contains_all(elements({0, 6})));
  for (const std::uint64_t outside : {std::uint64_t{7}, std::uint64_t{1} << 63U, ~std::uint64_t{0}})
    EXPECT_FALSE(field.contains_all(elements({0, 1, 2, 3, outside})));
}

}  // namespace

}  // namespace qmpc
