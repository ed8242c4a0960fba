#pragma once

#include <string>
#include <string_view>

#include "runs/formats/encoding.hpp"

// All throw InputError with the path and the cause.
namespace qmpc {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 29U;

[[nodiscard]] std::string read_file(const std::string& path);

// Gives `parse` the file's decoded text, and puts the path before any complaint.
auto parse_file(const std::string& path, const auto& parse) {
  std::string bytes = read_file(path);
  try {
    return parse(decode_text(std::move(bytes)));
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

// The file appears whole or not at all.
void write_file(const std::string& path, std::string_view content);

// So that long work is not lost to a mistyped path. It leaves nothing behind.
void check_writable(const std::string& path);

}  // namespace qmpc
