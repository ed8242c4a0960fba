#include "properties/views/echelon.hpp"

#include <algorithm>

#include <flint/nmod.h>
#include <flint/nmod_vec.h>

namespace qmpc {
namespace {

nmod_t modulus(std::uint64_t prime) {
  nmod_t mod;
  nmod_init(&mod, prime);
  return mod;
}

}  // namespace

void Echelon::add_multiple(Row& to, const Row& from, std::uint64_t factor) const {
  _nmod_vec_scalar_addmul_nmod(to.data(), from.data(), std::ssize(from), factor, modulus(prime_));
}

std::uint64_t Echelon::dot(const Row& a, const Row& b) const {
  const nmod_t mod = modulus(prime_);
  const auto length = static_cast<slong>(width_);
#if __FLINT_RELEASE >= 30200
  const auto method = _nmod_vec_dot_params(static_cast<ulong>(length), mod);
#else
  const auto method = _nmod_vec_dot_bound_limbs(length, mod);
#endif
  return _nmod_vec_dot(a.data(), b.data(), length, mod, method);
}

bool Echelon::reduce(Row& row, std::size_t rows) const {
  for (std::size_t r = 0; r < rows; ++r) {
    if (const std::uint64_t entry = row[pivots_[r]]; entry != 0)
      add_multiple(row, rows_[r], prime_ - entry);
  }
  return _nmod_vec_is_zero(row.data(), static_cast<slong>(width_)) != 0;
}

bool Echelon::insert(Row& row) {
  if (reduce(row, rank())) return false;
  const auto pivot = std::ranges::find_if(row, [](std::uint64_t entry) { return entry != 0; });
  pivots_.push_back(static_cast<std::size_t>(pivot - row.begin()));
  add_multiple(rows_.emplace_back(row.size()), row, n_invmod(*pivot, prime_));
  return true;
}

Echelon::Row Echelon::annihilator(Row free) const {
  // A row is zero at the pivots of the rows before it, so later fixes leave it orthogonal.
  for (std::size_t r = rank(); r-- > 0;)
    free[pivots_[r]] = n_submod(free[pivots_[r]], dot(free, rows_[r]), prime_);
  return free;
}

}  // namespace qmpc
