#pragma once

#include "impl/algebra/field.hpp"

namespace qmpc {

// What a member of a wire's quorum holds (Section 4.1.2): y + r, and its share of r.
struct MaskedShare {
  Element masked;
  Share mask;

  [[nodiscard]] Share unmasked(const Field& field) const { return {field.sub(masked, mask.value)}; }
};

}  // namespace qmpc
