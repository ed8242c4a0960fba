#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace qmpc {

// A file's text as UTF-8 with \n for every kind of line end, no byte-order mark, and plain spaces.
// It takes UTF-8, UTF-16 and UTF-32. Other bytes are read as Latin-1: all that carries meaning in
// our files is ASCII, which legacy code pages share. Throws InputError for a file that is no text.
[[nodiscard]] std::string decode_text(std::string bytes);

// Enough of a word to recognise it, in quotes and without control characters.
[[nodiscard]] std::string excerpt(std::string_view word);

[[nodiscard]] std::string_view trimmed(std::string_view text);

// None unless all of the text is a number that fits.
template <class Int>
[[nodiscard]] std::optional<Int> integer_in(std::string_view text, int base = 10) {
  Int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return value;
}

}  // namespace qmpc
