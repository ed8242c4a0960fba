#include "impl/paper/quorums/simple_elect.hpp"

#include <numeric>

#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/paper/async/gen_rand.hpp"
#include "impl/paper/sync/gen_rand.hpp"

namespace qmpc {

Task<Values> toss_together(Seat& me, Toolbox& tools, Committee committee, std::size_t count) {
  // Protocol 15, step 1. Each party draws a vector of random numbers.
  Values rho(count);
  me.tape().draw(Use::mask, rho);
  // Protocol 15, step 2. They work out the sum of all vectors, by Gen-Rand and an opening.
  std::vector<Share> shares = co_await add_contributions(me, tools, committee, rho);
  co_return co_await vss_reconst(me, committee, std::move(shares));
}

std::vector<std::uint32_t> draw_winners(const Field& field, const Values& tossed, std::size_t seats,
                                        std::size_t winners) {
  std::vector<std::uint32_t> order(seats);
  std::iota(order.begin(), order.end(), 0);
  std::size_t drawn = 0;
  // Protocol 15, step 3. Each component of the sum picks a winner among those not yet picked.
  for (const Element value : tossed) {
    const std::size_t left = seats - drawn;
    if (value.residue >= field.prime() - field.prime() % left) continue;
    std::swap(order[drawn], order[drawn + value.residue % left]);
    ++drawn;
  }
  // Protocol 15, step 4. The winners are the subcommittee.
  order.resize(winners);
  return order;
}

AsyncToss::AsyncToss(const Channel& me, AsyncToolbox& tools, std::shared_ptr<Roster> roster,
                     std::size_t count)
    : me_(me),
      roster_(std::move(roster)),
      hold_(roster_->size()),
      known_(roster_->size()),
      greeted_(roster_->size()) {
  me.listen(*this);
  const Committee committee{roster_->size(), threshold::async_block_tolerated(roster_->size())};
  me.spawn(toss_jointly(me.child(0).behind(hold_), tools, committee, count, tossed));
}

void AsyncToss::introduce(SeatId seat, PartyId party) {
  if (!known_.add(seat)) return;
  if (seat != me_.id()) (*roster_)[seat.value()] = party;
  me_.send(seat, encode(Greeting{}));
}

// The first greeting may have come before its receiver knew the sender, so each is answered once.
void AsyncToss::handle(SeatId from, const Payload& payload) {
  if (payload.tag() != tag_of<Greeting> || !greeted_.add(from)) return;
  me_.send(from, encode(Greeting{}));
  hold_.release(from);
}

}  // namespace qmpc
