#pragma once

#include <optional>
#include <span>
#include <vector>

#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/shamir.hpp"

namespace qmpc {

struct Decoded {
  Polynomial polynomial;
  std::vector<std::size_t> errors;  // The positions at which the word was wrong.
};

// Section 4.1.3, with the radius repaired. An empty position is an erasure. Gives the one
// polynomial within the decoding radius of the remaining points, or none if there is none.
[[nodiscard]] std::optional<Decoded> berlekamp_welch(const Field& field, const Points& points,
                                                     std::span<const std::optional<Element>> word,
                                                     std::size_t degree);

struct DecodedBatch {
  Values secrets;
  std::vector<bool> wrong;  // By seat: it was wrong in some sharing.
};

// The same for `count` sharings at the seats' points; none if any of them fails.
[[nodiscard]] std::optional<DecodedBatch> decode_batch(const Field& field,
                                                       const SharesBySeat& shares,
                                                       std::size_t count, std::size_t degree);

}  // namespace qmpc
