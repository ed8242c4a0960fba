#pragma once

#include <vector>

#include "impl/blocks/sync/blocks.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {

// For each product a seat deals A, B, C and D_1 ... D_f, in this order. A and B share its two
// shares, C shares their product, and A(x) B(x) = C(x) + sum of x^k D_k(x) proves it.
struct ProductProof {
  static constexpr std::size_t a = 0;
  static constexpr std::size_t b = 1;
  static constexpr std::size_t c = 2;
  static constexpr std::size_t d(std::size_t k) { return c + k; }
  static constexpr std::size_t size(std::size_t f) { return d(f) + 1; }
};

// "That equation fails at my point, for this dealer's proof of this product."
struct Accusation {
  BOOST_HANA_DEFINE_STRUCT(Accusation, (SeatId, dealer), (std::uint32_t, product));
};

struct Accusations {
  static constexpr const char* name = "product.accusations";
  BOOST_HANA_DEFINE_STRUCT(Accusations, (std::vector<Accusation>, list));
};

// BGW multiplication with the product proof in Asharov and Lindell's form. Cheaters are left out:
// at least 2f + 1 seats remain, which is all that a product of degree 2f needs.
Task<std::vector<Share>> multiply_shares(Seat& me, Blocks& tools, const Committee& committee,
                                         const std::vector<Factors>& factors);

[[nodiscard]] Round multiplication_rounds(const Blocks& tools, const Committee& committee);

}  // namespace qmpc
