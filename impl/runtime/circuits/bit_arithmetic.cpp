#include "impl/runtime/circuits/bit_arithmetic.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace qmpc {
namespace {

const Gate both = gates::multiply({}, {});
const Gate either = gates::bit_or({}, {});
const Gate differ = gates::bit_xor({}, {});
const Gate agree = gates::negated(differ);
const Gate only_second{0, 0, 1, -1, {}, {}};

Number without_top(Number bits) {
  bits.pop_back();
  return bits;
}

}  // namespace

Number BitArithmetic::constant(std::uint64_t bits, std::size_t width) {
  Number number(width);
  for (std::size_t k = 0; k < std::min<std::size_t>(width, 64); ++k)
    number[k].constant = static_cast<std::int64_t>(bits >> k & 1U);
  return number;
}

std::optional<std::uint64_t> BitArithmetic::value_of(const Number& number) {
  std::uint64_t value = 0;
  for (std::size_t k = 0; k < number.size(); ++k) {
    if (number[k].wire) return std::nullopt;
    value |= static_cast<std::uint64_t>(number[k].constant) << k;
  }
  return value;
}

Number BitArithmetic::bitwise(const Gate& shape, Number a, const Number& b) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] = bit(shape, a[k], b[k]);
  return a;
}

Signal BitArithmetic::any(const Number& a) {
  if (a.empty()) return {};
  return tournament(a, [this](const Signal& x, const Signal& y) { return bit(either, x, y); });
}

Signal BitArithmetic::equal(const Number& a, const Number& b) {
  return tournament(bitwise(agree, a, b),
                    [this](const Signal& x, const Signal& y) { return bit(both, x, y); });
}

BitArithmetic::Run BitArithmetic::join(const Run& low, const Run& high) {
  return {builder_->add(high.makes, bit(both, high.passes, low.makes)),
          bit(both, high.passes, low.passes)};
}

// The borrow of a - b. A sign bit counts the other way round.
Signal BitArithmetic::less(Number a, Number b, bool is_signed) {
  if (is_signed) std::swap(a.back(), b.back());
  std::vector<Run> runs;
  runs.reserve(a.size());
  for (std::size_t k = 0; k < a.size(); ++k)
    runs.push_back({bit(only_second, a[k], b[k]), bit(agree, a[k], b[k])});
  return tournament(runs, [this](const Run& low, const Run& high) { return join(low, high); })
      .makes;
}

// Sklansky's prefix network: after it, run k spans the bits 0 to k.
Number BitArithmetic::with_carries(const Number& a, const Number& b, const Gate& makes,
                                   const Gate& passes) {
  Number result = bitwise(differ, a, b);
  std::vector<Run> runs;
  runs.reserve(a.size());
  for (std::size_t k = 0; k < a.size(); ++k)
    runs.push_back(
        {bit(makes, a[k], b[k]), passes == differ ? result[k] : bit(passes, a[k], b[k])});
  for (std::size_t half = 1; half < runs.size(); half *= 2) {
    for (std::size_t k = half; k < runs.size(); ++k) {
      if ((k & half) != 0) runs[k] = join(runs[k / half * half - 1], runs[k]);
    }
  }
  for (std::size_t k = 1; k < runs.size(); ++k)
    result[k] = bit(differ, result[k], runs[k - 1].makes);
  result.push_back(runs.back().makes);
  return result;
}

Number BitArithmetic::add(const Number& a, const Number& b) {
  return with_carries(a, b, both, differ);
}

Number BitArithmetic::subtract(const Number& a, const Number& b) {
  return with_carries(a, b, only_second, agree);
}

// Wallace's tree.
Number BitArithmetic::sum(std::vector<Number> columns) {
  for (Number& column : columns)
    std::erase_if(column, [](const Signal& s) { return !s.wire && s.constant == 0; });
  while (std::ranges::any_of(columns, [](const Number& column) { return column.size() > 2; })) {
    std::vector<Number> next(columns.size() + 1);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const Number& terms = columns[k];
      std::size_t at = 0;
      for (; at + 3 <= terms.size(); at += 3) {
        const Signal one = bit(differ, terms[at], terms[at + 1]);
        const Signal two = bit(both, terms[at], terms[at + 1]);
        next[k].push_back(bit(differ, one, terms[at + 2]));
        next[k + 1].push_back(builder_->add(two, bit(both, one, terms[at + 2])));
      }
      // Without this a carry could push column after column over two terms, one level for each.
      if (at + 2 == terms.size()) {
        next[k].push_back(bit(differ, terms[at], terms[at + 1]));
        next[k + 1].push_back(bit(both, terms[at], terms[at + 1]));
      } else if (at < terms.size()) {
        next[k].push_back(terms[at]);
      }
    }
    next.pop_back();
    columns = std::move(next);
  }
  std::array<Number, 2> rows;
  for (Number& column : columns) {
    column.resize(2);
    rows[0].push_back(column[0]);
    rows[1].push_back(column[1]);
  }
  return without_top(add(rows[0], rows[1]));
}

Number BitArithmetic::multiply(const Number& a, const Number& b) {
  std::vector<Number> columns(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; i + j < a.size(); ++j) columns[i + j].push_back(bit(both, a[i], b[j]));
  }
  return sum(std::move(columns));
}

Number BitArithmetic::power(Number base, std::uint64_t exponent) {
  Number result = constant(1, base.size());
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 == 1) result = multiply(result, base);
    if (exponent > 1) base = multiply(base, base);
  }
  return result;
}

Number BitArithmetic::negate_if(const Signal& negative, const Number& a) {
  Number one(a.size());
  one.front() = negative;
  return without_top(add(bitwise(differ, a, Number(a.size(), negative)), one));
}

// Long division. The remainder has only as many bits as have been brought down.
BitArithmetic::Division BitArithmetic::divide_unsigned(const Number& a, const Number& b) {
  Division result{Number(a.size()), {}};
  Number& rest = result.remainder;
  for (std::size_t k = a.size(); k-- > 0;) {
    rest.insert(rest.begin(), a[k]);
    const auto middle = b.begin() + static_cast<std::ptrdiff_t>(rest.size());
    const Number difference = subtract(rest, Number(b.begin(), middle));
    result.quotient[k] =
        bit(gates::negated(either), difference.back(), any(Number(middle, b.end())));
    rest = builder_->choose(result.quotient[k], rest, difference);
  }
  return result;
}

BitArithmetic::Division BitArithmetic::divide(const Number& a, const Number& b, bool is_signed) {
  if (!is_signed) return divide_unsigned(a, b);
  const Number dividend = negate_if(a.back(), a);
  const Division sizes = divide_unsigned(dividend, negate_if(b.back(), b));
  const Signal nonzero = any(b);
  const Signal negative = bit(both, bit(differ, a.back(), b.back()), nonzero);
  return {negate_if(negative, sizes.quotient), negate_if(a.back(), sizes.remainder)};
}

Number BitArithmetic::shift_right(Number a, const Number& amount, const Signal& fill) {
  const std::size_t stages = std::bit_width(a.size() - 1);
  for (std::size_t s = 0; s < stages; ++s) {
    Number moved(a.begin() + (std::ptrdiff_t{1} << s), a.end());
    moved.resize(a.size(), fill);
    a = builder_->choose(amount[s], a, moved);
  }
  const Signal too_far =
      any(Number(amount.begin() + static_cast<std::ptrdiff_t>(stages), amount.end()));
  return builder_->choose(too_far, a, Number(a.size(), fill));
}

Number BitArithmetic::shift_left(Number a, const Number& amount) {
  std::ranges::reverse(a);
  a = shift_right(std::move(a), amount, {});
  std::ranges::reverse(a);
  return a;
}

}  // namespace qmpc
