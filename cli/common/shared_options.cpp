#include "cli/common/shared_options.hpp"

#include <cmath>

#include "runs/words.hpp"

namespace qmpc::cli {

void Display::refuse_idle_filters() const {
  for (const auto& [filter, given] : {std::pair("--party", !traced_parties.empty()),
                                      {"--instance", !traced_instances.empty()},
                                      {"--marked", only_marked},
                                      {"--whole", whole_messages}}) {
    if (given && !explains())
      throw InputError(fmt::format("{} requires --trace or --html", filter));
  }
}

void TestOptions::validate() const {
  if (trials == 0U) throw InputError("--trials must be at least 1");
  if (seconds && (std::isnan(*seconds) || *seconds <= 0 || *seconds >= 1e9))
    throw InputError("--seconds must be above 0, and below 10^9");
}

}  // namespace qmpc::cli
