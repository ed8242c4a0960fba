#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

#include <fmt/format.h>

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

}  // namespace qmpc
