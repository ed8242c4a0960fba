#pragma once

#include "library/harness/execution.hpp"

namespace qmpc::test {

struct Verdict {
  // A trial is vacuous if its other inputs are the same. After `undecided` come the ways to fail,
  // in the order in which they are looked for.
  enum class Kind : std::uint8_t {
    holds,
    vacuous,
    undecided,
    blame,
    mistake,
    stall,
    invariant,
    monitor,
    views
  };
  Kind kind = Kind::holds;
  std::string why{};  // Or what the comparison of views established.
  Execution execution;

  [[nodiscard]] bool fails() const { return kind > Kind::undecided; }
};

// A quick comparison of views can take a rare branch of both worlds for a difference.
enum class Care : std::uint8_t { quick, thorough };

// Holds one trial to the property. The probes watch its first run. It throws InputError if the
// user's functions around the protocol are at fault.
[[nodiscard]] Verdict judge(const Subject& subject, const Trial& trial, Care care,
                            const World::Probes& probes = {});

}  // namespace qmpc::test
