#pragma once

#include <map>

#include "impl/blocks/rows.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/vss_messages.hpp"

// Steps 4 and 5 of VSS-Share.
namespace qmpc {

// The complaints that a dealer must answer: those of a seat without rows, and those of two seats
// that contradict each other. Two honest seats whose rows clash always give such a pair, so a
// dealer without a dispute has dealt consistent rows.
struct Dispute {
  std::size_t dealer = 0;
  Complaints complaints;
};

// Reads the disputes off the complaints that each member has broadcast.
[[nodiscard]] std::vector<Dispute> find_disputes(Seat& me, const Sharing& sharing,
                                                 const std::vector<Payload>& broadcasts);

// Blames each peer that this seat complained of in its broadcast `own`, and that made no complaint
// in return.
void blame_evasive_peers(Seat& me, const Payload& own, const std::vector<Dispute>& disputes);

// A dealer that has left more than f seats without rows is corrupt, and is not asked to answer.
void disqualify_at_once(Seat& me, const Sharing& sharing, std::vector<Dispute>& disputes,
                        Dealt& dealt);

// Replaces rows that their dealer revealed, and removes those of a disqualified dealer.
Task<> settle_disputes(Seat& me, Blocks& tools, const Sharing& sharing,
                       const std::vector<Dispute>& disputes, const std::vector<Bivariate>& mine,
                       Dealt& dealt);

// Step 4 for a dealer outside the committee. Says whether it was asked for an answer.
bool answer_as_guest(Seat& me, const Committee& committee, const std::vector<Bivariate>& mine);

// The parts of steps 4 and 5, which graded VSS uses too.
using Revealed = std::map<SeatId, Rows>;
// Reveals the rows of each seat whose complaint is wrong. An honest dealer's honest seats are never
// wrong, so this tells the adversary only rows that it has.
[[nodiscard]] Payload answer_complaints(Seat& me, const Committee& committee,
                                        const Complaints& complaints,
                                        const std::vector<Bivariate>& mine);
[[nodiscard]] Topic answer_topic(const Committee& committee, std::size_t secrets);
// None unless the answer reveals a side of every clash.
[[nodiscard]] std::optional<Revealed> read_answer(Seat& me, const Sharing& sharing,
                                                  const Dispute& dispute, const Payload& broadcast);
[[nodiscard]] bool approves(const Seat& me, const std::optional<Rows>& own,
                            const Revealed& revealed);
[[nodiscard]] std::vector<std::size_t> count_approvals(Seat& me,
                                                       const std::vector<Payload>& broadcasts,
                                                       std::size_t disputes);

}  // namespace qmpc
