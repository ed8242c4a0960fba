#include "impl/blocks/sync/graded_vss.hpp"

#include <algorithm>

#include "impl/blocks/sync/gradecast.hpp"
#include "impl/blocks/sync/vss_disputes.hpp"
#include "impl/blocks/sync/vss_share.hpp"

namespace qmpc {
namespace {

Dispute dispute_of(const std::vector<Dispute>& disputes, std::size_t dealer) {
  const auto found = std::ranges::find(disputes, dealer, &Dispute::dealer);
  return found == disputes.end() ? Dispute{dealer, {}} : *found;
}

// One round in which each member says yes or no about each dealer. Gives the yeses.
Task<std::vector<std::size_t>> poll(Seat& me, const Committee& committee, Approvals vote) {
  me.send(committee.members(), encode(vote));
  co_await me.next_round();
  std::vector<Payload> votes;
  for (const SeatId seat : committee.members()) votes.push_back(me.heard(seat));
  co_return count_approvals(me, votes, committee.size);
}

}  // namespace

Task<GradedSharings> graded_vss(Seat& me, const Committee& committee,
                                const std::vector<Bivariate>& mine) {
  const Sharing sharing = Sharing::by_all_members(committee, mine.size());
  GradedSharings result;
  const Payload complaint = co_await deal_and_cross_check(me, sharing, mine, result.dealt);
  const auto complaints = co_await gradecast(me, committee, complaint, complaints_topic(sharing));

  // A dealer answers all that it has heard, which includes all that anyone is sure of.
  const Dispute own =
      dispute_of(find_disputes(me, sharing, with_grade(complaints, 1)), me.id().value());
  const auto answers =
      co_await gradecast(me, committee, answer_complaints(me, committee, own.complaints, mine),
                         answer_topic(committee, mine.size()));

  const std::vector<Dispute> sure = find_disputes(me, sharing, with_grade(complaints, 2));
  Approvals vote;
  for (std::size_t d = 0; d < committee.size; ++d) {
    const auto settled = read_answer(me, sharing, dispute_of(sure, d), answers[d].value);
    vote.approves.push_back(
        answers[d].grade == 2 && settled && approves(me, result.dealt[d], *settled) ? 1 : 0);
    const auto revealed = read_answer(me, sharing, {d, {}}, answers[d].value);
    if (revealed && revealed->contains(me.id())) result.dealt[d] = revealed->at(me.id());
  }

  // q - f approvals make a sharing recoverable, and a second poll grades who knows that.
  const std::vector<std::size_t> approvals = co_await poll(me, committee, vote);
  for (std::size_t d = 0; d < committee.size; ++d)
    vote.approves[d] = approvals[d] >= committee.overwhelming() ? 1 : 0;
  const std::vector<std::size_t> witnesses = co_await poll(me, committee, vote);
  for (const std::size_t count : witnesses) {
    result.grades.push_back((count >= committee.some_honest() ? 1U : 0U) +
                            (count >= committee.overwhelming() ? 1U : 0U));
  }
  co_return result;
}

}  // namespace qmpc
