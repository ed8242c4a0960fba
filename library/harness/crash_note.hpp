#pragma once

#include <array>
#include <csignal>
#include <string>
#include <vector>

namespace qmpc::test {

// If the program crashes while one of these lives, it first writes a file, if it has a path, and a
// line. A message that takes a user's code out of bounds is then saved like any other failure.
class CrashNote {
 public:
  CrashNote(std::string path, std::string content, std::string line);
  CrashNote(const CrashNote&) = delete;
  CrashNote& operator=(const CrashNote&) = delete;
  CrashNote(CrashNote&&) = delete;
  CrashNote& operator=(CrashNote&&) = delete;
  ~CrashNote();

 private:
  static constexpr std::array signals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  static void leave(int signal);
  void restore_handlers() const;

  std::string path_;
  std::string content_;
  std::string line_;
  std::vector<std::string> folders_;  // Those above the file, from the top.
  std::array<struct sigaction, signals.size()> before_{};
};

}  // namespace qmpc::test
