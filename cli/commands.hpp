#pragma once

#include <iosfwd>

#include "cli/options.hpp"

// One function for each subcommand. Each says whether all its checks passed, or throws InputError.
namespace qmpc::cli {

struct Console {
  std::ostream& out;
  std::ostream& err;
};

bool eval(const Options& options, const Console& console);
bool replay(const Options& options, const Console& console);
bool count(const Options& options, const Console& console);
bool plan(const Options& options, const Console& console);
bool quorums(const Options& options, const Console& console);
bool audit(const Options& options, const Console& console);
bool list(const Options& options, const Console& console);

}  // namespace qmpc::cli
