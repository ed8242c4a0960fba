#pragma once

#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/sync/toolbox.hpp"

// Simple-Elect-Subcommittee (Protocol 15), repaired: the committee runs Gen-Rand, opens the result
// only once the contributors are fixed, and draws the winners from it without replacement.
namespace qmpc {

Task<Values> toss_together(Seat& me, Toolbox& tools, Committee committee, std::size_t count);

// Distinct seats, each choice as likely as any other. An element that would bias the next draw is
// skipped, so there should be a spare one, but no more elements than seats. If they run out, the
// lowest free seats fill up.
[[nodiscard]] std::vector<std::uint32_t> draw_winners(const Field& field, const Values& tossed,
                                                      std::size_t seats, std::size_t winners);

// "I know who you are, and I listen to you."
struct Greeting {
  static constexpr const char* name = "election.greeting";
  BOOST_HANA_DEFINE_STRUCT(Greeting, (bool, unused));
};

// The same toss in an asynchronous committee whose members learn each other one by one. A seat that
// is never filled counts as faulty. Nothing else is sent to a seat until it has greeted this one.
class AsyncToss final : private Handler {
 public:
  // `roster` is the one that the channel's seat was given; this fills it in.
  AsyncToss(const Channel& me, AsyncToolbox& tools, std::shared_ptr<Roster> roster,
            std::size_t count);
  void introduce(SeatId seat, PartyId party);
  Future<Values> tossed;

 private:
  void handle(SeatId from, const Payload& payload) override;

  Channel me_;
  std::shared_ptr<Roster> roster_;
  Hold hold_;
  Voters known_;
  Voters greeted_;
};

}  // namespace qmpc
