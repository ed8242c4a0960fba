#pragma once

#include <span>

#include "impl/runtime/algebra/field.hpp"

namespace qmpc {

class Matrix {
 public:
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), entries_(rows * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::span<Element> operator[](std::size_t row) {
    return std::span(entries_).subspan(row * columns_, columns_);
  }
  [[nodiscard]] std::span<const Element> operator[](std::size_t row) const {
    return std::span(entries_).subspan(row * columns_, columns_);
  }
  [[nodiscard]] Values copy_of(std::size_t row) const {
    return {(*this)[row].begin(), (*this)[row].end()};
  }
  // The same, in the room that `out` has.
  void copy_to(Values& out, std::size_t row) const {
    out.assign((*this)[row].begin(), (*this)[row].end());
  }
  friend bool operator==(const Matrix&, const Matrix&) = default;

 private:
  std::size_t rows_;
  std::size_t columns_;
  Values entries_;
};

// The one kernel under batched sharing and decoding. It uses AVX-512 IFMA where the processor has
// it and the field is the default one, and otherwise `portable_product`.
[[nodiscard]] Matrix product(const Field& field, const Matrix& a, const Matrix& b);
[[nodiscard]] Matrix portable_product(const Field& field, const Matrix& a, const Matrix& b);

}  // namespace qmpc
