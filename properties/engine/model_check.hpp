#pragma once

#include "properties/engine/family.hpp"
#include "properties/engine/proofs.hpp"
#include "properties/engine/statement.hpp"

// What the checks share that hold the code to a proved model.
namespace qmpc {

// Gives the finding Coq's theorems. If there are no proofs, it is skipped, and this is null.
[[nodiscard]] const Proofs* proofs_for(Finding& finding, const Effort& effort);

// Each family, with its usual number of trials.
using Families = std::vector<std::pair<Family, std::size_t>>;
// Replays generated attacks on a synchronous protocol, up to the first difference.
void hold_to_model(Finding& finding, const Proofs& proofs, const Families& families,
                   const Effort& effort);
// A control: the replay of that family, with broken subprotocols.
[[nodiscard]] Control noticed_by_replay(const Proofs& proofs, const char* name,
                                        const std::function<std::unique_ptr<Toolbox>()>& broken,
                                        const Family& family, const Effort& effort);

}  // namespace qmpc
