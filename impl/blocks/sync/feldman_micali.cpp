#include "impl/blocks/sync/feldman_micali.hpp"

#include <algorithm>

#include "impl/blocks/sync/gradecast.hpp"
#include "impl/blocks/sync/graded_vss.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"

namespace qmpc {
namespace {

// Member j's list, if it vouches for q - f dealers and none of them has failed here.
bool is_credible(const Committee& committee, const Confidence& list, const GradedSharings& own) {
  std::size_t vouched = 0;
  for (std::size_t d = 0; d < committee.size; ++d) {
    if (list.grades[d] != 2) continue;
    if (own.grades[d] == 0) return false;
    ++vouched;
  }
  return vouched >= committee.overwhelming();
}

// One round of votes. A member that has decided and left counts as voting for its decision.
Task<std::array<std::size_t, 3>> exchange_votes(Seat& me, const Committee& committee,
                                                std::uint32_t vote,
                                                const std::vector<std::optional<bool>>& left) {
  me.send(committee.members(), encode(Votes{{vote}}));
  co_await me.next_round();
  std::array<std::size_t, 3> counts{};
  for (const SeatId seat : committee.members()) {
    const auto cast = decode<Votes>(me.field(), me.heard(seat));
    if (left[seat.value()]) {
      ++counts.at(*left[seat.value()] ? Votes::yes : Votes::no);
    } else if (cast && cast->votes.size() == 1 && cast->votes[0] <= Votes::abstain) {
      ++counts.at(cast->votes[0]);
    }
  }
  co_return counts;
}

}  // namespace

Task<bool> oblivious_coin(Seat& me, const Committee& committee) {
  const std::size_t q = committee.size;
  // 1. Each member shares one secret for each member.
  std::vector<Bivariate> mine;
  while (mine.size() < q)
    mine.push_back(Bivariate::hiding(me.tape().element(Use::mask), committee.f, me.tape()));
  me.label(Purpose::coin);
  const GradedSharings sharings = co_await graded_vss(me, committee, mine);

  // 2. Each gradecasts its grades. Its value is the sum of the secrets that it vouches for.
  const Topic topic{tag_of<Confidence>, 0, 1 + q};
  const Payload grades = encode(Confidence{sharings.grades});
  const auto lists = co_await gradecast(me, committee, grades, topic);
  Opening sums{std::vector<Share>(q)};
  std::vector<std::size_t> accepted;
  for (std::size_t j = 0; j < q; ++j) {
    const auto list = decode<Confidence>(me.field(), lists[j].value);
    if (!list || list->grades.size() != q) continue;
    if (lists[j].grade == 2 && is_credible(committee, *list, sharings)) accepted.push_back(j);
    for (std::size_t d = 0; d < q; ++d) {
      if (list->grades[d] == 2 && sharings.dealt[d])
        sums.shares[j] = {me.field().add(sums.shares[j].value, sharings.dealt[d]->share(j).value)};
    }
  }

  // 3. The coin is 0 if an accepted member's value is 0 modulo q. Only those values are sharings.
  me.send(committee.members(), encode(sums));
  co_await me.next_round();
  SharesBySeat shares(q);
  for (const SeatId seat : committee.members()) {
    const auto opening = decode<Opening>(me.field(), me.heard(seat));
    if (!opening || opening->shares.size() != q) continue;
    auto& theirs = shares[seat.value()].emplace();
    for (const std::size_t j : accepted) theirs.push_back(opening->shares[j]);
  }
  const auto decoded = decode_batch(me.field(), shares, accepted.size(), committee.f);
  co_return decoded&& std::ranges::none_of(decoded->secrets,
                                           [q](Element sum) { return sum.residue % q == 0; });
}

Task<bool> feldman_micali(Seat& me, const Committee& committee, bool bit) {
  // An honest member may leave before a coin that the others still toss, so silence proves nothing.
  me.stop_blaming();
  me.label(committee);
  std::vector<std::optional<bool>> left(committee.size);
  for (unsigned coins = 0; coins < threshold::max_coins; ++coins) {
    auto counts = co_await exchange_votes(me, committee, bit ? Votes::yes : Votes::no, left);
    std::uint32_t strong = Votes::abstain;
    for (const std::uint32_t vote : {Votes::no, Votes::yes}) {
      if (counts.at(vote) >= committee.overwhelming()) strong = vote;
    }
    counts = co_await exchange_votes(me, committee, strong, left);
    bit = counts[Votes::yes] > counts[Votes::no];
    const std::size_t support = std::max(counts[Votes::yes], counts[Votes::no]);
    if (support >= committee.overwhelming()) {
      me.send(committee.members(), encode(Decided{bit}));
      co_return bit;
    }
    co_await me.next_round();
    for (const SeatId seat : committee.members()) {
      if (const auto decided = decode<Decided>(me.field(), me.heard(seat)))
        left[seat.value()] = decided->bit;
    }
    // The one bit that an honest member may keep is fixed before the coin is tossed.
    const bool coin = co_await oblivious_coin(me, committee);
    if (support < committee.some_honest()) bit = coin;
  }
  co_return bit;
}

}  // namespace qmpc
