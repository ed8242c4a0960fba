#include <qmpc/values.hpp>

#include "library/api/bridge.hpp"

namespace qmpc::api {

Field::Field(std::uint64_t prime)
    : prime_(with_public_errors([&] { return qmpc::Field(prime).prime(); })) {}

Element Field::add(Element a, Element b) const {
  return {(a.residue % prime_ + b.residue % prime_) % prime_};
}

Element Field::sub(Element a, Element b) const { return add(a, {prime_ - b.residue % prime_}); }

Element Field::mul(Element a, Element b) const {
  return {static_cast<std::uint64_t>(static_cast<__uint128_t>(a.residue) * b.residue % prime_)};
}

Element Field::inverse(Element a) const {
  if (a.residue % prime_ == 0) throw Error("zero has no inverse");
  return {qmpc::Field(prime_).inverse({a.residue % prime_}).residue};
}

}  // namespace qmpc::api
