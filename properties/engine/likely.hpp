#pragma once

#include "properties/engine/statement.hpp"

// For claims that hold only with high probability, at sizes where a run fails now and then. One
// failure says nothing against such a claim. So it is followed by 12 runs at fresh seeds, and
// stands if 5 of them fail too. The result then says what happened. docs/evidence.md has the error
// rates.
namespace qmpc {

[[nodiscard]] Check likely(std::string id, std::function<Finding(const Effort&)> run);
[[nodiscard]] inline Check likely(const Check& check) { return likely(check.id, check.run); }
[[nodiscard]] std::function<Demonstration(const Effort&)> likely(
    Demonstration (*run)(const Effort&));

}  // namespace qmpc
