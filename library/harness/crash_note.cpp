#include "library/harness/crash_note.hpp"

#include <atomic>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace qmpc::test {
namespace {

std::atomic<const CrashNote*> current_note = nullptr;

bool write_whole(int descriptor, const std::string& text) {
  return write(descriptor, text.data(), text.size()) == static_cast<ssize_t>(text.size());
}

}  // namespace

CrashNote::CrashNote(std::string path, std::string content, std::string line)
    : path_(std::move(path)), content_(std::move(content)), line_(std::move(line)) {
  for (std::size_t at = 0; (at = path_.find('/', at + 1)) != std::string::npos;)
    folders_.push_back(path_.substr(0, at));
  current_note = this;
  struct sigaction action{};
  action.sa_handler = leave;
  for (std::size_t k = 0; k < signals.size(); ++k)
    sigaction(signals.at(k), &action, &before_.at(k));
}

CrashNote::~CrashNote() { restore_handlers(); }

void CrashNote::restore_handlers() const {
  for (std::size_t k = 0; k < signals.size(); ++k)
    sigaction(signals.at(k), &before_.at(k), nullptr);
}

// It allocates nothing, since the heap may be broken.
void CrashNote::leave(int signal) {
  const CrashNote& note = *current_note;
  note.restore_handlers();
  for (const std::string& folder : note.folders_) mkdir(folder.c_str(), 0777);
  const int file = open(note.path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (note.path_.empty() || (file >= 0 && write_whole(file, note.content_)))
    write_whole(STDERR_FILENO, note.line_);
  // A fault comes again when this returns, and so reaches a sanitizer with its own address.
  if (signal == SIGABRT) std::raise(signal);
}

}  // namespace qmpc::test
