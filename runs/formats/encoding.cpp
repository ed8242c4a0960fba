#include "runs/formats/encoding.hpp"

#include <array>

#include <boost/locale/utf.hpp>

namespace qmpc {

namespace {

using namespace std::string_view_literals;
namespace utf = boost::locale::utf;

struct Encoding {
  std::size_t unit = 1;  // Bytes.
  bool big_endian = false;
};

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, ASCII in UTF-16 has a zero in every other byte.
  std::array<std::size_t, 2> zeros{};
  const std::string_view start = bytes.substr(0, 4096);
  for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1U : 0U;
  if (std::ranges::max(zeros) > start.size() / 4) return {2, zeros[0] > zeros[1]};
  return {};
}

void refuse_known_formats(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is a workbook or an archive, not text; save it as CSV or plain text");
  if (bytes.starts_with("\x1F\x8B")) throw InputError("this file is compressed; unpack it first");
}

// Collects code points as normalised UTF-8.
class TextBuilder {
 public:
  void add(utf::code_point c) {
    if (c == utf::illegal || c == utf::incomplete) fail("the text is cut short or damaged");
    if (c == 0) fail("it holds a zero byte, so it is not a text file");
    if (c == '\r') {
      ++returns_;
      return;
    }
    // Any number of \r before \n is one line end.
    text_.append(c == '\n' ? 0 : returns_, '\n');
    returns_ = 0;
    if (c < 0x80) {
      if (c != 0x1A) text_ += static_cast<char>(c);  // DOS ends a file with that one.
    } else if (c == 0xA0 || c == 0x2009 || c == 0x202F || c == 0x3000) {
      text_ += ' ';
    } else if (c >= 0xFF01 && c <= 0xFF5E) {
      text_ += static_cast<char>(c - 0xFEE0);  // The full-width forms of ASCII.
    } else if (c != 0xFEFF && c != 0x200B) {
      utf::utf_traits<char>::encode(c, std::back_inserter(text_));
    }
  }
  std::string take() { return std::move(text_); }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", std::ranges::count(text_, '\n') + 1, cause));
  }

 private:
  std::string text_;
  std::size_t returns_ = 0;
};

template <class Unit>
std::string decode_units(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(std::uint32_t{static_cast<std::uint8_t>(bytes[i])} << 8 * place);
  }
  TextBuilder text;
  for (auto at = units.cbegin(); at != units.cend();)
    text.add(utf::utf_traits<Unit>::decode(at, units.cend()));
  if (bytes.size() % sizeof(Unit) != 0) text.fail("the text is cut short or damaged");
  return text.take();
}

}  // namespace

std::string decode_text(std::string bytes) {
  refuse_known_formats(bytes);
  const auto is_plain = [](char c) { return c == '\n' || c == '\t' || (c >= ' ' && c <= '~'); };
  if (std::ranges::all_of(bytes, is_plain)) return bytes;
  const Encoding encoding = detect_encoding(bytes);
  if (encoding.unit == 2) return decode_units<char16_t>(bytes, encoding.big_endian);
  if (encoding.unit == 4) return decode_units<char32_t>(bytes, encoding.big_endian);
  TextBuilder text;
  for (auto at = bytes.cbegin(); at != bytes.cend();) {
    const auto start = at;
    const utf::code_point c = utf::utf_traits<char>::decode(at, bytes.cend());
    const bool legacy = c == utf::illegal || c == utf::incomplete;
    if (legacy) at = start + 1;
    text.add(legacy ? static_cast<std::uint8_t>(*start) : c);
  }
  return text.take();
}

}  // namespace qmpc
