#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "runs/formats/encoding.hpp"

// All throw InputError with the path and the cause.
namespace qmpc {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 29U;

[[nodiscard]] std::string read_file(const std::string& path);
using FileReader = std::function<std::string(const std::string& path)>;

// Gives `parse` the file's decoded text, and puts the path before any complaint.
auto parse_file(const std::string& path, const auto& parse, const FileReader& read = read_file) {
  std::string bytes = read(path);
  try {
    return parse(decode_text(std::move(bytes)));
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

// A pipe, a device, or a file that this process has open for output. It cannot be written over.
[[nodiscard]] bool is_stream(const std::string& path);

// A file appears whole or not at all, and a stream is added to. Links are followed, and a
// read-only file is refused.
void write_file(const std::string& path, std::string_view content);

// So that long work is not lost to a mistyped path. It leaves nothing behind.
void check_writable(const std::string& path);

}  // namespace qmpc
