#include "properties/runs/files.hpp"

#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "spec/error.hpp"

namespace qmpc {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

bool write_all(const fs::path& path, std::string_view content) {
  std::ofstream out(path, std::ios::binary);
  out.write(content.data(), static_cast<std::streamsize>(content.size()));
  out.close();
  return !out.fail();
}

}  // namespace

std::string read_file(const std::string& path) {
  const std::string too_large =
      fmt::format("{} is above the limit of {} MiB", path, max_file_bytes >> 20U);
  std::error_code error;
  if (const auto size = fs::file_size(path, error); !error && size > max_file_bytes)
    throw InputError(too_large);
  std::ifstream in(path, std::ios::binary);
  std::string content;
  std::array<char, 1U << 16U> block{};
  while (in.read(block.data(), block.size()).gcount() > 0) {
    content.append(block.data(), static_cast<std::size_t>(in.gcount()));
    if (content.size() > max_file_bytes) throw InputError(too_large);
  }
  if (!in.eof()) throw InputError(fmt::format("cannot read {}: {}", path, last_error()));
  return content;
}

void write_file(const std::string& path, std::string_view content) {
  const auto failure = [&](const std::string& cause) {
    return InputError(fmt::format("cannot write {}: {}", path, cause));
  };
  std::error_code error;
  // A pipe or a device must be written to, never replaced.
  if (fs::exists(path, error) && !fs::is_regular_file(path, error)) {
    if (!write_all(path, content)) throw failure(last_error());
    return;
  }
  const fs::path target =
      fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : fs::path(path);
  const fs::path draft = fmt::format("{}.{}.part", target.string(), getpid());
  std::string cause;
  if (write_all(draft, content)) {
    fs::rename(draft, target, error);
    if (!error) return;
    cause = error.message();
  } else {
    cause = last_error();
  }
  fs::remove(draft, error);
  throw failure(cause);
}

}  // namespace qmpc
