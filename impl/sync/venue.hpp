#pragma once

#include "impl/net/party.hpp"
#include "impl/seating/plan.hpp"
#include "impl/sync/toolbox.hpp"

// Protocol 1 is a sequence of steps. In each, a party takes seats in some instances, which start
// together and have nothing to do with each other. So they may as well be run one after another.
namespace qmpc {

// All that a seat is given, or all that it gives back. roles.cpp says what that is in each stage.
struct Held {
  Values values{};
  std::vector<Share> shares{};
  std::vector<std::uint32_t> numbers{};
};

// The masked wires of an owner, and whether they count.
[[nodiscard]] Held as_held(const std::vector<Commitment>& commitments);

struct Turn {
  InstanceId instance;
  SeatId seat;
  Held held{};
};

// Notes what a member's turn in the input stage gave back.
const Commitment& record_input(const Turn& turn, PartyResult& result);

[[nodiscard]] Roster roster_of(const Plan& plan, InstanceId instance);
Task<Held> play_role(Seat& me, Toolbox& tools, const Plan& plan, Held given);

// Where one party's seats are played.
class Venue {
 public:
  virtual ~Venue() = default;
  // One step, which takes just so many rounds. Each turn then holds what its seat gave back.
  virtual Task<> play(Round rounds, std::vector<Turn>& turns) = 0;
};

// The party plays all of a step's seats side by side.
class SideBySide final : public Venue {
 public:
  using Rosters = std::function<Roster(InstanceId)>;

  SideBySide(Party& party, Toolbox& tools, const Plan& plan, Rosters rosters = {})
      : party_(&party), tools_(&tools), plan_(&plan), rosters_(std::move(rosters)) {}

  Task<> play(Round rounds, std::vector<Turn>& turns) override;

 private:
  Task<> take(Seat& me, Turn& turn);

  Party* party_;
  Toolbox* tools_;
  const Plan* plan_;
  Rosters rosters_;  // In place of the plan's, where the parties go by other numbers.
};

}  // namespace qmpc
