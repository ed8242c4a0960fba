#pragma once

#include "spec/circuit.hpp"

namespace qmpc {

// One party's input to `double_auction`. Every 21-bit value is a bid, and 0 bids nothing.
struct Bid {
  static constexpr std::size_t quantity_bits = 8;
  static constexpr std::size_t price_bits = 12;
  static constexpr std::size_t bits = quantity_bits + price_bits + 1;
  static constexpr std::uint64_t max_quantity = (1U << quantity_bits) - 1;
  static constexpr std::uint64_t max_price = (1U << price_bits) - 1;

  bool sells = false;
  std::uint64_t price = 0;
  std::uint64_t quantity = 0;

  [[nodiscard]] std::uint64_t packed() const {
    return (sells ? 1U << (bits - 1) : 0U) | price << quantity_bits | quantity;
  }
};

// Gives the lowest price p at which the sellers with price <= p offer at least the quantity that
// the buyers with price >= p ask for, or the highest price if there is none.
[[nodiscard]] Circuit double_auction(std::size_t n);

}  // namespace qmpc
