#pragma once

#include <optional>
#include <vector>

#include "impl/net/seat.hpp"

namespace qmpc {

class Bivariate;
class Rows;
struct Commitment;
struct Computation;
struct Gadget;
struct InputStage;
struct MaskedShare;
struct Sharing;

// The places where one protocol calls another: the rows of the paper's Table 2. This class runs the
// real protocols. Hybrid stand-ins, simulators and broken controls each override a few calls.
// A `_rounds` member bounds how long a call takes, so that all parties can keep one schedule.
class Toolbox {
 public:
  virtual ~Toolbox() = default;

  virtual Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                        std::vector<Payload> inputs);
  [[nodiscard]] virtual Round ba_rounds(const Committee& committee) const;

  virtual Task<std::vector<std::optional<Rows>>> vss_share(Seat& me, const Sharing& sharing,
                                                           const std::vector<Bivariate>& mine);
  [[nodiscard]] virtual Round vss_rounds(const Committee& committee) const;

  virtual Task<Values> cmpc(Seat& me, const Computation& computation,
                            const std::vector<Share>& mine);
  [[nodiscard]] virtual Round cmpc_rounds(const Committee& committee, std::size_t depth) const;

  virtual Task<Share> gen_rand(Seat& me, const Committee& quorum);
  virtual Task<std::vector<Commitment>> commit_inputs(Seat& me, const InputStage& stage,
                                                      const Values& input);
  virtual Task<MaskedShare> circuit_eval(Seat& me, const Gadget& gadget, const MaskedShare& held);
  virtual Task<Values> reconstruct_output(Seat& me, const Committee& quorum,
                                          const std::vector<MaskedShare>& wires);
};

}  // namespace qmpc
