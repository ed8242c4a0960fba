#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/matrix.hpp"
#include "impl/runtime/net/committee.hpp"

// Values as Reed-Solomon codewords. A value's elements, and then its other bytes packed into
// elements, are the coefficients of some polynomials. A seat's piece is their values at its point.
namespace qmpc {

// The size of the value at one entry of a batch.
struct ValueSize {
  BOOST_HANA_DEFINE_STRUCT(ValueSize, (std::uint32_t, entry), (std::uint32_t, elements),
                           (std::uint32_t, bytes));
};

// One seat's pieces of the values of a batch that are not empty.
struct Pieces {
  static constexpr const char* name = "ba.pieces";
  BOOST_HANA_DEFINE_STRUCT(Pieces, (std::vector<ValueSize>, sizes), (Values, symbols));
};

// The symbols lie in a message or in Codewords. Pieces of two values are equal at no more seats
// than the degree.
struct Piece {
  bool of_a_value = false;
  std::uint32_t elements = 0;
  std::uint32_t bytes = 0;
  std::span<const Element> symbols{};

  [[nodiscard]] bool has_size_of(const Piece& other) const {
    return of_a_value == other.of_a_value && elements == other.elements && bytes == other.bytes;
  }
  friend bool operator==(const Piece& a, const Piece& b) {
    return a.has_size_of(b) && std::ranges::equal(a.symbols, b.symbols);
  }
};
using Column = std::vector<Piece>;                   // One seat's, by entry.
using Columns = std::vector<std::optional<Column>>;  // By seat; none if it sent nothing valid.

class Code {
 public:
  Code(const Field& field, const Committee& committee, const Topic& topic, std::size_t batch,
       std::size_t degree);

  // The number of elements in one piece.
  [[nodiscard]] std::size_t symbols(std::size_t elements, std::size_t bytes) const;
  [[nodiscard]] Payload message(const std::vector<Payload>& values, SeatId seat) const;
  [[nodiscard]] static Payload message(const Column& column);
  // None unless the sizes are ones that the topic admits.
  [[nodiscard]] std::optional<Column> read(const Payload& message) const;
  // The value of which q - f seats have sent pieces at this entry, or else the empty one.
  [[nodiscard]] Payload value(const Columns& columns, std::size_t entry) const;

  // All seats' pieces of a batch.
  class Codewords {
   public:
    Codewords(const Code& code, const std::vector<Payload>& values);
    [[nodiscard]] Column column(SeatId seat) const;
    [[nodiscard]] Payload message(SeatId seat) const;

   private:
    const Code* code_;
    std::vector<ValueSize> sizes_;
    Matrix symbols_;
  };

 private:
  [[nodiscard]] Values coefficients(const std::vector<Payload>& values) const;
  [[nodiscard]] Column column(const std::vector<ValueSize>& sizes,
                              std::span<const Element> all) const;

  const Field* field_;
  Committee committee_;
  Topic topic_;
  std::size_t batch_;
  std::size_t width_;  // Of each polynomial.
  std::size_t bits_;   // That one element takes.
};

}  // namespace qmpc
