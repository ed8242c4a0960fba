#pragma once

#include <string>
#include <string_view>

// Both throw InputError with the path and the cause.
namespace qmpc {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 29U;

[[nodiscard]] std::string read_file(const std::string& path);

// The file appears whole or not at all.
void write_file(const std::string& path, std::string_view content);

}  // namespace qmpc
