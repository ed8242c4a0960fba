#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {
namespace {

using Points = std::map<Element, Element>;

// Lagrange's formula, with its terms over one denominator.
Element through(const Zp& field, const Points& points, Element x) {
  Element sum;
  Element common{1};
  for (const auto& [xi, yi] : points) {
    Element numerator = yi;
    Element denominator{1};
    for (const auto& [xj, yj] : points) {
      if (xj == xi) continue;
      numerator = field.mul(numerator, field.sub(x, xj));
      denominator = field.mul(denominator, field.sub(xi, xj));
    }
    sum = field.add(field.mul(sum, denominator), field.mul(numerator, common));
    common = field.mul(common, denominator);
  }
  return field.mul(sum, field.pow(common, field.p - 2));
}

}  // namespace

Element Zp::of(std::int64_t integer) const {
  const auto modulus = static_cast<std::int64_t>(p);
  return {static_cast<std::uint64_t>((integer % modulus + modulus) % modulus)};
}

Element Zp::add(Element a, Element b) const { return {(a.residue + b.residue) % p}; }

Element Zp::sub(Element a, Element b) const { return {(a.residue + p - b.residue) % p}; }

Element Zp::mul(Element a, Element b) const {
  return {static_cast<std::uint64_t>(static_cast<__uint128_t>(a.residue) * b.residue % p)};
}

Element Zp::pow(Element base, std::uint64_t exponent) const {
  Element power{1};
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) power = mul(power, base);
    base = mul(base, base);
  }
  return power;
}

Element Zp::apply(const Gate& gate, Element a, Element b) const {
  return add(add(of(gate.c0), mul(of(gate.c1), a)),
             add(mul(of(gate.c2), b), mul(of(gate.c3), mul(a, b))));
}

Values Zp::evaluate(const Circuit& circuit, Values wires) const {
  for (const Gate& gate : circuit.gates) {
    wires.push_back(apply(gate, gate.reads_a() ? wires.at(gate.a.value()) : Element{},
                          gate.reads_b() ? wires.at(gate.b.value()) : Element{}));
  }
  Values outputs;
  for (const WireId wire : circuit.output_wires()) outputs.push_back(wires.at(wire.value()));
  return outputs;
}

std::vector<SeatId> Seats::honest() const {
  std::vector<SeatId> seats;
  for (std::size_t s = 0; s < size; ++s) {
    if (!corrupt.contains(SeatId(s))) seats.emplace_back(s);
  }
  return seats;
}

Element Seats::at(const Shares& shares, Element x) const {
  Points points;
  for (const auto& [seat, share] : shares) {
    if (points.size() <= f) points[point_of(seat)] = share.value;
  }
  return through(field, points, x);
}

Shares Seats::corrupt_shares(const Shares& honest_shares) const {
  Shares shares;
  for (const SeatId seat : corrupt) shares[seat] = {at(honest_shares, point_of(seat))};
  return shares;
}

Shares Seats::complete(Element secret, const Shares& chosen, const Coins& coins) const {
  Points points{{Element{0}, secret}};
  for (const auto& [seat, share] : chosen) {
    if (points.size() <= f) points[point_of(seat)] = share.value;
  }
  for (const SeatId seat : honest()) {
    if (points.size() <= f) points[point_of(seat)] = coins();
  }
  Shares shares;
  for (const SeatId seat : honest()) shares[seat] = {through(field, points, point_of(seat))};
  return shares;
}

}  // namespace qmpc::spec
