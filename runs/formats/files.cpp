#include "runs/formats/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <system_error>

#include <fmt/format.h>
#include <unistd.h>

#include "runs/words.hpp"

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

// Where the links end, even if nothing is there. They end early at one of this process's
// descriptors.
fs::path end_of_links(fs::path path) {
  std::error_code error;
  const fs::path descriptors = fs::canonical("/proc/self/fd", error);
  for (int hops = 0; hops < 40; ++hops) {
    const fs::path folder = fs::weakly_canonical(fs::absolute(path, error).parent_path(), error);
    if (!fs::is_symlink(path, error)) return path;
    if (folder == descriptors) return "/proc/self/fd" / path.filename();
    path = folder / fs::read_symlink(path, error);
  }
  throw InputError(fmt::format("cannot write {}: its links go round in a circle", path.string()));
}

std::optional<int> descriptor_of(const fs::path& path) {
  if (const fs::path end = end_of_links(path); end.parent_path() == "/proc/self/fd")
    return integer_in<int>(end.filename().string());
  std::error_code error;
  for (const int output : {STDOUT_FILENO, STDERR_FILENO}) {
    if (fs::equivalent(path, fmt::format("/proc/self/fd/{}", output), error)) return output;
  }
  return std::nullopt;
}

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    content.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  return true;
}

// A rename would replace it all the same, and the superuser may write anything.
void refuse_if_read_only(const std::string& path) {
  std::error_code error;
  constexpr fs::perms writing =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if (fs::is_regular_file(path, error) &&
      (access(path.c_str(), W_OK) != 0 ||
       (fs::status(path, error).permissions() & writing) == fs::perms::none))
    throw InputError(fmt::format("cannot write {}: it is read-only", path));
}

}  // namespace

bool is_stream(const std::string& path) {
  std::error_code error;
  return descriptor_of(path) || (fs::exists(path, error) && !fs::is_regular_file(path, error));
}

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
  if (is_stream(path)) {
    const std::optional<int> open = descriptor_of(path);
    if (!(open ? write_all(*open, content) : write_all(path, content, false)))
      throw failure(last_error());
    return;
  }
  refuse_if_read_only(path);
  const fs::path target = end_of_links(path);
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
  if (descriptor_of(path)) return;
  refuse_if_read_only(path);
  const fs::path needed =
      is_stream(path) ? fs::path(path) : fs::absolute(end_of_links(path), error).parent_path();
  if (path.empty() || access(needed.c_str(), W_OK) != 0)
    throw InputError(
        fmt::format("cannot write {}: {}", path, path.empty() ? "it has no name" : last_error()));
}

}  // namespace qmpc
