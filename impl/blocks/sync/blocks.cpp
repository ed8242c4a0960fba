#include "impl/blocks/sync/blocks.hpp"

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/vss_share.hpp"

namespace qmpc {

Task<std::vector<Payload>> Blocks::ba(Seat& me, const Committee& committee,
                                      std::vector<Payload> inputs) {
  PhaseKingState state{std::move(inputs), {}, {}};
  co_await phase_king(me, committee, state);
  co_return std::move(state.values);
}

Round Blocks::ba_rounds(const Committee& committee) const { return phase_king_rounds(committee); }

Task<Dealt> Blocks::vss_share(Seat& me, const Sharing& sharing,
                              const std::vector<Bivariate>& mine) {
  return qmpc::vss_share(me, *this, sharing, mine);
}

Round Blocks::vss_rounds(const Committee& committee) const {
  return vss_share_rounds(*this, committee);
}

Task<std::vector<Share>> Blocks::cmpc_begin(Seat& me, const Computation& computation,
                                            const std::vector<Share>& mine) {
  return qmpc::cmpc_begin(me, *this, computation, mine);
}

Task<Values> Blocks::cmpc_end(Seat& me, const Computation& computation, std::vector<Share> begun) {
  return qmpc::cmpc_end(me, computation, std::move(begun));
}

Round Blocks::cmpc_begin_rounds(const Computation& computation) const {
  return qmpc::cmpc_begin_rounds(*this, computation);
}

}  // namespace qmpc
