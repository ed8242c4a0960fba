#pragma once

#include <optional>

#include "impl/runtime/net/seat.hpp"
#include "impl/runtime/net/task.hpp"

namespace qmpc {

class Bivariate;
class Blocks;
class Rows;
struct Computation;
struct Sharing;

// How CMPC gets from a member's shares of the inputs to its shares of all wires. This class does it
// as Ben-Or, Goldwasser and Wigderson do.
class GateEvaluator {
 public:
  virtual ~GateEvaluator() = default;
  virtual Task<std::vector<Share>> evaluate(Seat& me, Blocks& tools, const Computation& computation,
                                            std::vector<Share> wires) const;
  [[nodiscard]] virtual Round rounds(const Blocks& tools, const Computation& computation) const;
};
inline const GateEvaluator bgw_evaluator;

// The protocols that the paper cites, as their callers see them. This class runs the real ones.
// Hybrid stand-ins, simulators and broken controls each override a few calls.
// A `_rounds` member bounds how long a call takes, so that all parties can keep one timetable.
class Blocks {
 public:
  explicit Blocks(const GateEvaluator& evaluator = bgw_evaluator) : evaluator_(&evaluator) {}
  virtual ~Blocks() = default;
  [[nodiscard]] const GateEvaluator& evaluator() const { return *evaluator_; }

  virtual Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                        std::vector<Payload> inputs);
  [[nodiscard]] virtual Round ba_rounds(const Committee& committee) const;
  // Whether broadcasts relay pieces of a value. If not, they go through `ba` whole.
  [[nodiscard]] virtual bool has_real_ba() const { return true; }

  virtual Task<std::vector<std::optional<Rows>>> vss_share(Seat& me, const Sharing& sharing,
                                                           const std::vector<Bivariate>& mine);
  [[nodiscard]] virtual Round vss_rounds(const Committee& committee) const;

  // CMPC in two steps. What the first gives is only for the second.
  virtual Task<std::vector<Share>> cmpc_begin(Seat& me, const Computation& computation,
                                              const std::vector<Share>& mine);
  virtual Task<Values> cmpc_end(Seat& me, const Computation& computation, std::vector<Share> begun);
  [[nodiscard]] virtual Round cmpc_begin_rounds(const Computation& computation) const;
  [[nodiscard]] virtual Round cmpc_end_rounds() const { return 1; }

 private:
  const GateEvaluator* evaluator_;
};

}  // namespace qmpc
