#pragma once

#include "library/harness/trial.hpp"

// The file of a failed trial. The format is in docs/formats.md, and every later release reads it.
namespace qmpc::test {

struct Counterexample {
  std::string property;  // The GoogleTest name, and "#2" for the second property of that test.
  std::string control;
  Trial trial;
  std::optional<std::string> messages{};  // Their digest, if the run came to its end.

  [[nodiscard]] std::string text() const;
  // Throws InputError.
  [[nodiscard]] static Counterexample from(std::string_view text);
};

}  // namespace qmpc::test
