#include "adversaries/simulators/gen_rand.hpp"

#include "impl/paper/sync/gen_rand.hpp"

namespace qmpc {

Task<Share> simulate_gen_rand(Seat& me, Emulation& emulation, const Committee& quorum,
                              std::function<void(const spec::Shares&)> corrupt_shares) {
  Toolbox real;
  const std::vector<Share> shares = co_await add_contributions(me, real, quorum, Values(1));
  const Share share = shares.front();
  if (const auto pool = emulation.hand_in(me, quorum, {share.value})) {
    corrupt_shares(emulation.seats(me.roster(), quorum).corrupt_shares(column(*pool, 0)));
  }
  co_return share;
}

Task<> GenRandSimulator::play(Seat& me) {
  const std::function<void(const spec::Shares&)> choose = [this](const spec::Shares& shares) {
    port.choose(shares);
  };
  co_await simulate_gen_rand(me, emulation, quorum, choose);
}

}  // namespace qmpc
