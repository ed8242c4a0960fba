#pragma once

#include <functional>
#include <map>
#include <set>

#include "spec/circuit.hpp"

// The arithmetic of the functionalities: slow, plain, and shared with nothing in impl/.
namespace qmpc::spec {

struct Zp {
  std::uint64_t p = default_prime;

  [[nodiscard]] Element of(std::int64_t integer) const;
  [[nodiscard]] Element add(Element a, Element b) const;
  [[nodiscard]] Element sub(Element a, Element b) const;
  [[nodiscard]] Element mul(Element a, Element b) const;
  [[nodiscard]] Element pow(Element base, std::uint64_t exponent) const;

  [[nodiscard]] Element apply(const Gate& gate, Element a, Element b) const;
  // From the values of the input wires to those of the output wires.
  [[nodiscard]] Values evaluate(const Circuit& circuit, Values wires) const;
};

// Each call gives a fresh uniform element.
using Coins = std::function<Element()>;

using Shares = std::map<SeatId, Share>;

// The seats that hold a Shamir sharing of degree f, and which of them the adversary controls.
struct Seats {
  Zp field;
  std::size_t size = 0;
  std::size_t f = 0;
  std::set<SeatId> corrupt;

  [[nodiscard]] std::vector<SeatId> honest() const;
  // The polynomial through the first f + 1 of these shares, at x.
  [[nodiscard]] Element at(const Shares& shares, Element x) const;
  [[nodiscard]] Element secret(const Shares& shares) const { return at(shares, Element{0}); }
  // What the corrupt seats hold of the sharing that the honest shares define.
  [[nodiscard]] Shares corrupt_shares(const Shares& honest_shares) const;
  // The honest shares of a sharing of `secret` that is uniform but for f chosen shares at most.
  [[nodiscard]] Shares complete(Element secret, const Shares& chosen, const Coins& coins) const;
};

// A wire as its quorum holds it (Section 4.1.2): everyone knows y + r, and r is shared.
struct MaskedWire {
  Element masked;
  Shares mask;
  friend bool operator==(const MaskedWire&, const MaskedWire&) = default;
};

// The type of a choice that the adversary does not have, or of a thing that it does not learn.
struct Nothing {};

}  // namespace qmpc::spec
