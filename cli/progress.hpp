#pragma once

#include <chrono>
#include <ostream>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "properties/costs/estimate.hpp"

namespace qmpc::cli {

// One line on standard error that is rewritten in place. Silent unless that is a terminal.
class Progress {
 public:
  explicit Progress(std::ostream& err) : err_(&err) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  Progress(Progress&&) = delete;
  Progress& operator=(Progress&&) = delete;
  ~Progress() { clear(); }

  void clear() {
    if (std::exchange(shown_, false)) *err_ << erase << std::flush;
  }

  [[nodiscard]] static bool wanted() { return isatty(STDERR_FILENO) == 1; }

  [[nodiscard]] auto counting(const char* things) {
    return [this, things](std::size_t done, std::size_t all) {
      show(std::to_string(done) + " of " + std::to_string(all) + " " + things);
    };
  }
  // Another share of the work is done. The time left goes by the pace so far.
  void advance(double share) {
    done_ = std::min(done_ + share, 0.99);
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    if (done_ > 0)
      show(fmt::format("{:.0f}%, about {} left", 100 * done_,
                       duration_text(spent.count() * (1 / done_ - 1))));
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
  std::chrono::steady_clock::time_point start_ = last_;
  double done_ = 0;
  bool shown_ = false;
};

}  // namespace qmpc::cli
