#pragma once

#include <algorithm>
#include <bit>
#include <charconv>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "spec/error.hpp"

// Between an enum and the table of its names.
namespace qmpc {

template <class Enum>
[[nodiscard]] std::string name_of(Enum value, std::span<const std::string_view> names) {
  return std::string(names[static_cast<std::size_t>(value)]);
}

template <class Enum>
[[nodiscard]] Enum named(std::string_view name, std::span<const std::string_view> names,
                         std::string_view what) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError(
        fmt::format("unknown {} '{}'; choose from {}", what, name, fmt::join(names, ", ")));
  }
  return static_cast<Enum>(found - names.begin());
}

// Enough of a word to recognise it, in quotes and without control characters.
[[nodiscard]] inline std::string excerpt(std::string_view word) {
  std::string shown(word.substr(0, 40));
  std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + shown + (word.size() > shown.size() ? "...'" : "'");
}

// With no control character, also of those above ASCII, so that it cannot steer a terminal.
[[nodiscard]] inline std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto ones = static_cast<std::size_t>(std::countl_one(lead));
    const std::string_view letter = text.substr(0, std::max<std::size_t>(ones, 1));
    const auto continues = [](unsigned char c) { return c >> 6U == 2; };
    const bool whole = ones == 0 || (ones >= 2 && ones <= 4 && letter.size() == ones &&
                                     std::ranges::all_of(letter.substr(1), continues));
    const bool control = lead < ' ' || lead == 0x7F || (lead >= 0xC0 && letter < "\xC2\xA0");
    shown += whole && !control ? letter : "?";
    text.remove_prefix(whole ? letter.size() : 1);
  }
  return shown;
}

[[nodiscard]] inline std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\n")));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

// None unless all of the text is a number that fits.
template <class Int>
[[nodiscard]] std::optional<Int> integer_in(std::string_view text, int base = 10) {
  Int value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return value;
}

[[nodiscard]] inline std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    parts.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), parts.back().size() + 1));
  }
  return parts;
}

}  // namespace qmpc
