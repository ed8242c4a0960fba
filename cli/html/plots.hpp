#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace qmpc::cli {

struct Plot {
  std::string title;
  std::string caption;
  std::string svg;
};

// Runs what the plots need, which takes a few seconds. Throws InputError if gnuplot fails.
[[nodiscard]] std::vector<Plot> draw_plots(std::uint64_t seed);

}  // namespace qmpc::cli
