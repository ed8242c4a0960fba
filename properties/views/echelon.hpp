#pragma once

#include <cstdint>
#include <vector>

namespace qmpc {

// A growing basis in row echelon form, on FLINT's vector kernels. Only the first `width` entries of
// a row can be pivots; any after them ride along, and so record how a row was combined.
class Echelon {
 public:
  using Row = std::vector<std::uint64_t>;

  Echelon(std::uint64_t prime, std::size_t width) : prime_(prime), width_(width) {}
  [[nodiscard]] std::size_t rank() const { return rows_.size(); }

  // Subtracts multiples of the first `rows` basis rows. True if that leaves zeros in all of the
  // width.
  bool reduce(Row& row, std::size_t rows) const;
  // Reduces the row, and adds it unless it was in the span.
  bool insert(Row& row);

  // The vector that is orthogonal to the span, and equal to `free` but at the pivots.
  [[nodiscard]] Row annihilator(Row free) const;

  // to += factor * from
  void add_multiple(Row& to, const Row& from, std::uint64_t factor) const;
  [[nodiscard]] std::uint64_t dot(const Row& a, const Row& b) const;

 private:
  std::uint64_t prime_;
  std::size_t width_;
  std::vector<Row> rows_;
  std::vector<std::size_t> pivots_;
};

}  // namespace qmpc
