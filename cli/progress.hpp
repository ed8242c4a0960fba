#pragma once

#include <chrono>
#include <ostream>
#include <string>

#include <unistd.h>

namespace qmpc::cli {

// One line on standard error that is rewritten in place. Silent unless that is a terminal.
class Progress {
 public:
  explicit Progress(std::ostream& err) : err_(&err) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  Progress(Progress&&) = delete;
  Progress& operator=(Progress&&) = delete;
  ~Progress() {
    if (shown_) *err_ << erase << std::flush;
  }

  [[nodiscard]] static bool wanted() { return isatty(STDERR_FILENO) == 1; }

  [[nodiscard]] auto counting(const char* things) {
    return [this, things](std::size_t done, std::size_t all) {
      show(std::to_string(done) + " of " + std::to_string(all) + " " + things);
    };
  }
  void show(const std::string& text) {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_ < std::chrono::milliseconds(250) || !wanted()) return;
    last_ = now;
    shown_ = true;
    *err_ << erase << text << std::flush;
  }

 private:
  static constexpr const char* erase = "\r\033[K";
  std::ostream* err_;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
  bool shown_ = false;
};

}  // namespace qmpc::cli
