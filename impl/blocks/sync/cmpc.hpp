#pragma once

#include <vector>

#include "impl/blocks/sync/blocks.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

struct Resharing;

// Some input wires, given as sharings of this degree among the holders. Wrong shares are corrected.
// A private input is a sharing of degree 0 with one holder.
struct CmpcInput {
  SeatRange holders;
  std::size_t degree = 0;
  std::size_t wires = 1;
};

// No seat holds two of the inputs. Guests only provide inputs, and need not know the circuit.
struct Computation {
  Committee committee;
  std::vector<CmpcInput> inputs;
  const Circuit* circuit = nullptr;
};

// CMPC (Section 3), perfectly secure for f < q/3, with guaranteed output to the members.
Task<Values> cmpc(Seat& me, Blocks& tools, const Computation& computation,
                  const std::vector<Share>& mine);

// Its two steps. The first gives a member its shares of the inputs and outputs. The second opens
// the outputs, of the same circuit or of one to which the caller has meanwhile added linear gates.
Task<std::vector<Share>> cmpc_begin(Seat& me, Blocks& tools, const Computation& computation,
                                    const std::vector<Share>& mine);
Task<Values> cmpc_end(Seat& me, const Computation& computation, std::vector<Share> wires);
[[nodiscard]] std::vector<Share> cmpc_output_shares(const Field& field, const Circuit& circuit,
                                                    std::vector<Share> wires);

[[nodiscard]] Round cmpc_begin_rounds(const Blocks& tools, const Computation& computation);

// The reconstruction circuit of Section 4.1.3, repaired: Gaussian elimination cannot run on shared
// values, so the committee opens the syndrome, which depends only on the errors, and decodes that
// in the clear. Holders who dealt anything but their shares are removed. One round.
Task<> remove_wrong_holders(Seat& me, const Committee& committee,
                            std::vector<Resharing>& resharings);

}  // namespace qmpc
