#pragma once

#include "properties/engine/proofs.hpp"
#include "properties/engine/property.hpp"

// What the checks share that hold the code to a proved model.
namespace qmpc {

// Gives the finding Coq's theorems. If there are no proofs, it is skipped, and this is null.
[[nodiscard]] const Proofs* proofs_for(Finding& finding, const Effort& effort);

// Replays generated attacks on a synchronous protocol, up to the first difference. Each control is
// a family with a flaw.
[[nodiscard]] Check held_to_model(const char* id, const Families& families,
                                  const std::vector<Family>& controls);

}  // namespace qmpc
