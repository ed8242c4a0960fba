#pragma once

#include "impl/blocks/messages.hpp"
#include "impl/blocks/rows.hpp"
#include "impl/runtime/net/channel.hpp"
#include "spec/circuit.hpp"

// The asynchronous subprotocols as their callers see them.
namespace qmpc {

class AsyncBroadcast {
 public:
  virtual ~AsyncBroadcast() = default;
  virtual void announce(const Payload& value) = 0;  // At the sender.
  Future<Payload> delivered;
};

class AsyncAgreement {
 public:
  virtual ~AsyncAgreement() = default;
  virtual void propose(bool bit) = 0;  // Only the first proposal counts.
  Future<bool> decision;
};

class AsyncSharing {
 public:
  virtual ~AsyncSharing() = default;
  virtual void deal(const std::vector<Bivariate>& polynomials) = 0;
  Occurrence dealt;   // At the dealer: it has no more to do.
  Future<Rows> rows;  // At every honest member or at none.
};

// Input wires of ACMPC. With a degree, they are sharings among the holders. Without, each holder
// has `wires` private ones, which are 0 if it is left out.
struct AsyncInput {
  SeatRange holders;
  std::optional<std::size_t> degree;
  std::size_t wires = 1;
  std::size_t may_omit = 0;
};

// No seat holds two of the inputs. The circuit's constants may still change; its products may not.
struct AsyncTask {
  Committee committee;
  std::vector<AsyncInput> inputs;
  Circuit shape;

  [[nodiscard]] bool is_held(const AsyncInput& input) const {
    return input.degree && committee.holds(input.holders, *input.degree);
  }
};

class AsyncComputation {
 public:
  virtual ~AsyncComputation() = default;
  virtual void provide(const std::vector<Share>& mine) = 0;  // At a holder.
  virtual Task<Values> compute(const Circuit& circuit) = 0;  // At a member.
  Occurrence provided;                                       // A guest may then leave.
};

// As Blocks, for the asynchronous model. Each call makes a subprotocol that listens from then on.
class AsyncBlocks {
 public:
  virtual ~AsyncBlocks() = default;
  virtual AsyncBroadcast& broadcast(const Channel& me, const Committee& committee, SeatId sender,
                                    const Topic& topic);
  virtual AsyncAgreement& aba(const Channel& me, const Committee& committee);
  virtual Future<bool>& coin(const Channel& me, const Committee& committee);
  virtual AsyncSharing& avss(const Channel& me, const Committee& committee, const Dealer& dealer);
  virtual AsyncComputation& acmpc(const Channel& me, const AsyncTask& task);
  // ACMPC needs shared random values, and takes them from its caller's Gen-Rand.
  virtual Future<std::vector<Share>>& gen_rand(const Channel& me, const Committee& committee,
                                               std::size_t count) = 0;
};

}  // namespace qmpc
