#pragma once

#include "impl/hybrid/idealised.hpp"
#include "impl/paper/sync/toolbox.hpp"
#include "impl/runtime/algebra/shamir.hpp"
#include "impl/runtime/net/party.hpp"

namespace qmpc {

// Calls to the trusted party and its replies are messages, so whatever a functionality lets the
// adversary choose, it chooses by tampering with the calls of its own seats.
struct BaCall {
  static constexpr const char* name = "ideal.ba";
  BOOST_HANA_DEFINE_STRUCT(BaCall, (std::vector<Payload>, values));
};

struct VssCall {
  static constexpr const char* name = "ideal.vss";
  // From a dealer: each polynomial's coefficients. In reply: each dealer's rows, or none.
  BOOST_HANA_DEFINE_STRUCT(VssCall, (std::vector<Values>, parts));

  static VssCall dealing(const std::vector<Bivariate>& polynomials) {
    VssCall call;
    for (const Bivariate& s : polynomials) call.parts.push_back(s.coefficients());
    return call;
  }
};

struct CmpcCall {
  static constexpr const char* name = "ideal.cmpc";
  // From a holder: its shares. In reply: the outputs, then a corrupt holder's true shares.
  BOOST_HANA_DEFINE_STRUCT(CmpcCall, (Values, values));

  static CmpcCall providing(const std::vector<Share>& shares) {
    CmpcCall call;
    for (const Share share : shares) call.values.push_back(share.value);
    return call;
  }
};

// The hybrid models of Section 5.1: the chosen subprotocols are played by a trusted party that
// calls spec/, in two rounds each. Like any functionality it knows who is corrupt.
class Hybrid : public Toolbox {
 public:
  Hybrid(const Field& field, Idealised idealised, PartySet corrupt, const GateEvaluator& evaluator);

  // To be attached to the network.
  [[nodiscard]] Party& trusted() { return trusted_; }

  Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                std::vector<Payload> inputs) override;
  Task<std::vector<std::optional<Rows>>> vss_share(Seat& me, const Sharing& sharing,
                                                   const std::vector<Bivariate>& mine) override;
  // The stand-in for CMPC does all in the second step, with the inputs of the first.
  Task<std::vector<Share>> cmpc_begin(Seat& me, const Computation& computation,
                                      const std::vector<Share>& mine) override;
  Task<Values> cmpc_end(Seat& me, const Computation& computation,
                        std::vector<Share> begun) override;

  [[nodiscard]] bool has_real_ba() const override { return !idealised_.contains(Ideal::ba); }
  [[nodiscard]] Round ba_rounds(const Committee& committee) const override;
  [[nodiscard]] Round vss_rounds(const Committee& committee) const override;
  [[nodiscard]] Round cmpc_begin_rounds(const Computation& computation) const override;
  [[nodiscard]] Round cmpc_end_rounds() const override;

 private:
  struct NoTape : Tape {
    void draw(Use use, std::span<Element> out) override;
  };
  static constexpr Round call_rounds = 2;

  // Has the trusted party serve this instance in the next round, and gives its reply.
  Task<Payload> call(Seat& me, Committee committee, Payload request,
                     std::function<void(Seat&)> serve);
  Task<std::vector<Payload>> ideal_ba(Seat& me, const Committee& committee,
                                      std::vector<Payload> inputs);
  Task<std::vector<std::optional<Rows>>> ideal_vss(Seat& me, const Sharing& sharing,
                                                   const std::vector<Bivariate>& mine);
  Task<Values> ideal_cmpc(Seat& me, const Computation& computation, std::vector<Share> mine);

  Idealised idealised_;
  PartySet corrupt_;
  NoTape no_tape_;
  Party trusted_;
};

}  // namespace qmpc
