#include "runs/formats/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

namespace qmpc {
namespace {

namespace fs = std::filesystem;

std::string last_error() { return std::generic_category().message(errno); }

// With `lasting`, the content is on the disk before the file takes its name.
bool write_all(const fs::path& path, std::string_view content, bool lasting) {
  std::FILE* const file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) return false;
  const bool written = std::fwrite(content.data(), 1, content.size(), file) == content.size() &&
                       std::fflush(file) == 0 && (!lasting || fsync(fileno(file)) == 0);
  const int cause = errno;
  const bool closed = std::fclose(file) == 0;
  if (!written) errno = cause;
  return written && closed;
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
    if (content.size() == max_file_bytes) throw InputError(too_large);
    content.append(block.data(), static_cast<std::size_t>(in.gcount()));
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
    if (!write_all(path, content, false)) throw failure(last_error());
    return;
  }
  const fs::path target =
      fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : fs::path(path);
  const fs::path draft = fmt::format("{}.{}.part", target.string(), getpid());
  std::string cause;
  if (write_all(draft, content, true)) {
    if (fs::exists(target, error))
      fs::permissions(draft, fs::status(target, error).permissions(), error);
    fs::rename(draft, target, error);
    if (!error) return;
    cause = error.message();
  } else {
    cause = last_error();
  }
  fs::remove(draft, error);
  throw failure(cause);
}

void check_writable(const std::string& path) {
  std::error_code error;
  if (fs::is_directory(path, error))
    throw InputError(fmt::format("cannot write {}: it is a folder", path));
  const bool device = fs::exists(path, error) && !fs::is_regular_file(path, error);
  if (path.empty() ||
      access((device ? fs::path(path) : fs::absolute(path, error).parent_path()).c_str(), W_OK) !=
          0)
    throw InputError(
        fmt::format("cannot write {}: {}", path, path.empty() ? "it has no name" : last_error()));
}

}  // namespace qmpc
