// What coverage/faults.py writes into its copy of the protocol code. QMPC_FAULT has the number of
// the one fault that is on. With QMPC_FAULT_LOG none is, and that file gets those that would have
// changed a value in this run: no other can make the run fail.

#pragma once

#include <array>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <utility>

#include "impl/runtime/algebra/tape.hpp"

namespace fault {

inline const long chosen =
    std::getenv("QMPC_FAULT") == nullptr ? -1 : std::atol(std::getenv("QMPC_FAULT"));

inline struct Log {
  std::array<bool, 1U << 14U> matters{};
  ~Log() {
    if (const char* const path = std::getenv("QMPC_FAULT_LOG")) {
      std::ofstream out(path);
      for (std::size_t k = 0; k < matters.size(); ++k) {
        if (matters[k]) out << k << '\n';
      }
    }
  }
} log;

[[gnu::always_inline]] inline bool is_on(long number, bool would_matter = true) {
  if (would_matter) log.matters[static_cast<std::size_t>(number)] = true;
  return would_matter && number == chosen;
}

inline bool deleted(long number) { return is_on(number); }

// After the negation come "always true" if `drops` has bit 0, and "always false" if it has bit 1.
[[gnu::always_inline]] inline bool condition(long number, int drops, bool value) {
  const bool negated = is_on(number);
  const bool raised = drops % 2 == 1 && is_on(number + 1, !value);
  const bool lowered = drops / 2 == 1 && is_on(number + 1 + drops % 2, value);
  return value != (negated || raised || lowered);
}

template <class Right, class Wrong>
bool compare(long number, auto a, auto b) {
  return Right()(a, b) != is_on(number, Right()(a, b) != Wrong()(a, b));
}

inline std::size_t moved(long number, std::size_t value) {
  return value + (is_on(number) ? 1 : 0) - (is_on(number + 1, value > 0) ? 1 : 0);
}

// Every second draw repeats the one before.
inline qmpc::Tape& reusing(long number, qmpc::Tape& tape) {
  struct Stale final : qmpc::Tape {
    void draw(qmpc::Use use, std::span<qmpc::Element> out) override {
      fresh->draw(use, out);
      for (qmpc::Element& element : out) {
        // The one before may be from a run in a larger field.
        const bool fits = last <= element || element.residue > (1ULL << 32U);
        if ((repeats = !repeats) && fits) element = last;
        last = element;
      }
    }
    qmpc::Tape* fresh = nullptr;
    qmpc::Element last;
    bool repeats = true;
  };
  thread_local Stale stale;
  if (!is_on(number) || &tape == &stale) return tape;
  if (std::exchange(stale.fresh, &tape) != &tape) stale.repeats = true;
  return stale;
}

}  // namespace fault
