#pragma once

#include <map>

#include "impl/extensions/certified/certified_sizes.hpp"
#include "impl/paper/quorums/simple_elect.hpp"
#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/net/party.hpp"

namespace qmpc {

// From a seat to all the parties: the winners of its election, or else its piece of the top
// committee's string.
struct Proclamation {
  static constexpr const char* name = "election.proclamation";
  BOOST_HANA_DEFINE_STRUCT(Proclamation, (std::vector<std::uint32_t>, winners), (Values, string));
};

// The string is cut into polynomials, and a top seat proclaims only their values at its own point.
// They are as wide as can be decoded with f errors. A string of one element is its own piece.
struct StringCode {
  StringCode(const Committee& top, std::size_t length)
      : width(std::min(length, top.size - 2 * top.f)), pieces((length + width - 1) / width) {}
  std::size_t width;
  std::size_t pieces;
};

// SRS-Agreement at certified sizes, at one party. Every result goes directly to everybody, since
// no s-node that is small enough to be of use survives the best choice of t parties. So all honest
// parties get the string, with no polls, and a seat pays n messages for that.
class DirectAgreement final : private Handler {
 public:
  // With asynchronous tools it starts at once. Without, `keep_time` must run too. The string
  // has `length` elements.
  DirectAgreement(AsyncParty& party, const Channel& me, const CertifiedSizes& sizes,
                  AsyncToolbox* tools, std::size_t length = 1);
  Task<> keep_time(Party& party, Toolbox& tools);
  // The round by which the string has arrived.
  [[nodiscard]] static Round rounds(const CertifiedSizes& sizes, const Blocks& tools);

  Future<Values> string;

  [[nodiscard]] const std::optional<SeatId>& top_seat() const { return top_seat_; }

 private:
  void handle(SeatId from, const Payload& payload) override;
  void seat_winners(std::size_t election, const std::vector<std::uint32_t>& winners);
  void seat(SeatId top_seat, SeatId holder);
  void count(SeatId holder, const Values& piece);

  // This party's own election, if it is a candidate.
  [[nodiscard]] std::size_t election() const { return me_.id().value() / sizes_.seats; }
  [[nodiscard]] Roster electors() const;
  Task<> stand(Seat& me, Toolbox& tools, bool top);
  void proclaim(Values tossed, bool top) const;

  AsyncParty* party_;
  Channel me_;
  CertifiedSizes sizes_;
  AsyncToolbox* async_tools_;
  std::size_t length_;
  StringCode code_;
  Future<Values> first_toss_;
  std::vector<Tally> results_;     // By election.
  Voters decided_;                 // Likewise.
  std::map<SeatId, PartyId> top_;  // The seats whose holders are known.
  std::optional<SeatId> top_seat_;
  AsyncToss* top_toss_ = nullptr;
  Voters seated_;
  Voters heard_;                    // Those who have proclaimed a string.
  std::map<SeatId, Values> early_;  // Pieces from senders not yet known to be seated.
  SharesBySeat pieces_;             // By top seat.
};

}  // namespace qmpc
