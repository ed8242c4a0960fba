#include "runs/numbers.hpp"

#include <algorithm>
#include <optional>

#include <boost/multiprecision/cpp_int.hpp>

#include "runs/words.hpp"

namespace qmpc {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

std::string why_no_number(std::string_view text) {
  const auto only = [&](std::string_view alphabet) {
    return text.find_first_not_of(alphabet) == std::string_view::npos &&
           text.find_first_of("0123456789") <= 1;
  };
  const bool exponent = text.find("E+") != std::string_view::npos ||
                        text.find("e+") != std::string_view::npos ||
                        (text.find_first_of(".,") < text.find_first_of("Ee") &&
                         text.find_first_of("Ee") != std::string_view::npos);
  if (exponent && only("0123456789.,Ee+"))
    return " has been rounded, as a spreadsheet does to long numbers; format the cell as text and "
           "enter all digits again";
  if (text.starts_with('-') && only("-0123456789abcdefABCDEFx") && !text.starts_with("--"))
    return " is negative, which needs --signed";
  if (!text.starts_with('-') && only("0123456789., "))
    return " is not a whole number, or has a mark that could be a decimal one; write plain digits";
  return " is not a whole number in decimal or 0x hex";
}

// None if it is far above `bits` bits. Boost's own parser would read a leading zero as octal.
std::optional<Integer> parse(std::string_view text, std::size_t bits) {
  const bool hex = text.starts_with("0x") || text.starts_with("0X");
  std::string_view digits = text.substr(hex ? 2 : 0);
  const std::string_view alphabet = hex ? "0123456789abcdefABCDEF" : "0123456789";
  if (digits.empty() || digits.find_first_not_of(alphabet) != std::string_view::npos)
    throw InputError(excerpt(text) + why_no_number(text));
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
  if (digits.size() > bits / 3 + 1) return std::nullopt;
  return Integer((hex ? "0x" : "") + std::string(digits));
}

Integer from_wires(std::span<const Element> wires, BitOrder order) {
  // By halves, so that a value of a million bits does not take a million long additions.
  if (wires.size() == 1) return wires.front().residue;
  const std::size_t low = wires.size() / 2;
  const bool msb_first = order == BitOrder::msb;
  return (from_wires(msb_first ? wires.first(wires.size() - low) : wires.subspan(low), order)
          << low) +
         from_wires(msb_first ? wires.last(low) : wires.first(low), order);
}

std::string shortened(std::string_view number) {
  return number.size() <= 80 ? std::string(number) : excerpt(number);
}

}  // namespace

Values to_wires(std::string_view number, std::size_t width, const Notation& notation) {
  const bool in_field = notation.domain == Domain::field;
  const bool negative =
      notation.is_signed && number.starts_with('-') && number.size() > 1 && number[1] != '-';
  const std::optional<Integer> size = parse(number.substr(negative ? 1 : 0), in_field ? 64 : width);
  const Integer modulus = in_field ? Integer(notation.prime) : Integer(1) << width;
  const bool has_sign = notation.is_signed && (in_field || width > 1);
  const Integer most_below = has_sign ? modulus / 2 : 0;
  if (!size || *size > (negative ? most_below : modulus - 1 - most_below)) {
    if (!in_field && width == 1)
      throw InputError(shortened(number) + " does not fit in 1 bit: it must be 0 or 1");
    const std::string kind = has_sign ? "signed " : "";
    throw InputError(shortened(number) +
                     (in_field
                          ? fmt::format(" is outside the {}field of size {}", kind, notation.prime)
                          : fmt::format(" does not fit in {} {}bits", width, kind)));
  }
  const Integer value = negative ? (modulus - *size) % modulus : *size;
  if (in_field) return {Element{value.convert_to<std::uint64_t>()}};
  Values wires(width);
  for (std::size_t i = 0; i < width; ++i)
    wires[i] = {bit_test(value, static_cast<unsigned>(i)) ? 1U : 0U};
  if (notation.order == BitOrder::msb) std::ranges::reverse(wires);
  return wires;
}

std::string to_decimal(std::span<const Element> wires, const Notation& notation) {
  if (wires.empty()) return "0";
  const bool in_field = notation.domain == Domain::field;
  const Integer value = from_wires(wires, notation.order);
  const Integer modulus = in_field ? Integer(notation.prime) : Integer(1) << wires.size();
  const bool negative =
      notation.is_signed && (in_field || wires.size() > 1) && 2 * value >= modulus;
  return (negative ? value - modulus : value).str();
}

std::vector<std::string> output_values(const Circuit& circuit, std::span<const Element> wires,
                                       const Notation& notation) {
  std::vector<std::string> values;
  if (wires.empty()) return values;
  for (const auto& value : circuit.outputs) {
    values.push_back(to_decimal(wires.first(value.size()), notation));
    wires = wires.subspan(value.size());
  }
  return values;
}

}  // namespace qmpc
