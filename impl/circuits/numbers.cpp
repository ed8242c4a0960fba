#include "impl/circuits/numbers.hpp"

#include <algorithm>

#include <boost/multiprecision/cpp_int.hpp>

#include "spec/error.hpp"

namespace qmpc {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

// Boost's own parser would read a leading zero as octal.
Integer parse(std::string_view text) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  const std::string_view digits = text.substr(hex ? 2 : 0);
  const std::string_view alphabet = hex ? "0123456789abcdefABCDEF" : "0123456789";
  if (digits.empty() || digits.find_first_not_of(alphabet) != std::string_view::npos) {
    throw InputError("'" + std::string(text) + "' is not a whole number in decimal or 0x hex");
  }
  const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size() - 1);
  return Integer((hex ? "0x" : "") + std::string(digits.substr(zeros)));
}

}  // namespace

Values to_wires(std::string_view number, std::size_t width, Domain domain, const Field& field,
                BitOrder order) {
  const Integer value = parse(number);
  if (domain == Domain::field) {
    if (value >= field.prime()) {
      throw InputError(std::string(number) + " is outside the field of size " +
                       std::to_string(field.prime()));
    }
    return {Element{value.convert_to<std::uint64_t>()}};
  }
  if (value != 0 && msb(value) >= width) {
    throw InputError(std::string(number) + " does not fit in " + std::to_string(width) + " bits");
  }
  Values wires(width);
  for (std::size_t i = 0; i < width; ++i) wires[i] = {bit_test(value, i) ? 1U : 0U};
  if (order == BitOrder::msb) std::ranges::reverse(wires);
  return wires;
}

std::string to_decimal(std::span<const Element> wires, BitOrder order) {
  Integer value;
  for (std::size_t i = 0; i < wires.size(); ++i) {
    value *= 2;
    value += wires[order == BitOrder::msb ? i : wires.size() - 1 - i].residue;
  }
  return value.str();
}

std::vector<std::string> output_values(const Circuit& circuit, std::span<const Element> wires,
                                       BitOrder order) {
  std::vector<std::string> values;
  for (const auto& value : circuit.outputs) {
    values.push_back(to_decimal(wires.first(value.size()), order));
    wires = wires.subspan(value.size());
  }
  return values;
}

}  // namespace qmpc
