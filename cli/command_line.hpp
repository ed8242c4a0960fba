#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "impl/simulator/cluster.hpp"

namespace qmpc::cli {

// The whole qmpc command. Gives the exit status: 0 if all agrees with the spec, 1 if a check
// failed, 2 for bad usage or input.
int run(std::vector<std::string> arguments, std::ostream& out, std::ostream& err,
        Cluster* cluster = nullptr);

}  // namespace qmpc::cli
