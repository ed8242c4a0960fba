#include <fmt/format.h>

#include "properties/errata/errata.hpp"
#include "properties/search/examples.hpp"
#include "properties/trials/subjects.hpp"

namespace qmpc {

namespace {

// With q = c log n, O(log n) would be linear in q.
Demonstration messages_in_a_quorum(const Effort& effort) {
  const auto messages = [&](std::size_t q) {
    const Example e{.subject = "input", .n = q, .q = q, .corrupt = {}, .seed = effort.seed};
    return check(e.scenario()).report.cost.messages_total;
  };
  const std::uint64_t small = messages(7);
  const std::uint64_t large = messages(28);
  return {large > 8 * small,
          fmt::format("one input takes {} messages in a quorum of 7 and {} in one of 28: {} times "
                      "as many for 4 times the seats",
                      small, large, large / small),
          large <= 64 * small, "that is within the cube of q, and so polylog(n)"};
}

}  // namespace

std::vector<Erratum> cost_errata() {
  return {{"messages-in-a-quorum", "Lemma 7", messages_in_a_quorum}};
}

}  // namespace qmpc
