#include "cli/room.hpp"

#include <fstream>
#include <utility>

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

namespace qmpc::cli {
namespace {

// The first of some changes to the command, each on top of those before, with which the run fits.
std::string what_would_fit(const Profile& profile, RunShape shape, double memory) {
  std::string options;
  const auto fits = [&](const std::string& more) {
    const Estimate e = estimate(profile, shape);
    if (e.bytes > memory) return false;
    options = fmt::format("with{}{} it takes about {}", options, more, memory_text(e.bytes));
    return true;
  };
  // The profile is of the run as asked for, and so does not tell what placed gates would take.
  if (shape.design.seating != Seating::lean && shape.design.cmpc == Cmpc::bgw) {
    if (shape.design.seating == Seating::flat) shape.q = std::min<std::size_t>(shape.n, 43);
    shape.design = Seating::lean;
    shape.group.reset();
    if (fits(" --gadget lean")) return options;
    options += " --gadget lean";
  }
  if (!in_quorums(shape.design.seating))
    return "only fewer parties or gates, or --gadget lean, might fit";
  if (shape.group == 0U && shape.network == Network::sync) {
    shape.group = 1;
    if (fits(" --group 1")) return options;
    options += " --group 1";
  }
  if (std::exchange(shape.builds_quorums, false)) {
    if (fits(" --ideal quorums")) return options;
    options += " --ideal quorums";
  }
  while (shape.q > 4) {
    shape.q = std::max<std::size_t>(shape.q * 3 / 4, 4);
    if (fits(fmt::format(" --quorum-size {}", shape.q))) return options;
  }
  return "only fewer parties or gates would fit";
}

std::string needs_text(const Estimate& e, double memory) {
  return fmt::format("this run takes about {} and {}, of the {} of memory here",
                     duration_text(e.seconds), memory_text(e.bytes), memory_text(memory));
}

}  // namespace

void warn_of_size(const Estimate& expected, double memory, std::ostream& err) {
  if (expected.seconds > 60 || expected.bytes > memory / 2)
    err << "qmpc: warning: " << needs_text(expected, memory) << '\n';
}

double memory_available() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container)
    bytes = std::min(bytes, container);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

void make_room(const Profile& profile, const RunShape& shape, double memory, bool forced,
               std::ostream& err) {
  const Estimate e = estimate(profile, shape);
  if (e.bytes > 3 * memory && !forced)
    throw InputError(fmt::format("{}; {}. --force tries it anyway", needs_text(e, memory),
                                 what_would_fit(profile, shape, memory)));
  warn_of_size(e, memory, err);
}

}  // namespace qmpc::cli
