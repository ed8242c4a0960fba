#pragma once

#include "impl/sync/linear/committee_mpc.hpp"

namespace qmpc {

// The public side of an MPC: what all parties work out before the first message.
class MpcSetup {
 public:
  // Only a seating in quorums takes any. The circuit must outlive this.
  MpcSetup(const Circuit& circuit, std::size_t n, const Method& method, Quorums quorums,
           const Toolbox& tools, const Layout& layout = {});

  // One party's whole program, in whichever seating.
  Task<> play(Party& party, Toolbox& tools, Values input, PartyResult& result) const;
  // The same in quorums, wherever its seats are played.
  Task<> play(Venue& venue, PartyId me, const Field& field, Values input,
              PartyResult& result) const;

  // In quorums: those before any input is needed.
  [[nodiscard]] Round offline_rounds() const {
    return schedule_.value().masks + schedule_.value().preparation;
  }
  [[nodiscard]] const Circuit& circuit() const { return *circuit_; }
  [[nodiscard]] std::size_t parties() const { return n_; }
  [[nodiscard]] const Method& method() const { return method_; }
  [[nodiscard]] Committee committee() const {
    return plan_ ? plan_->committee() : method_.quorum(n_, n_);
  }
  [[nodiscard]] const std::optional<Plan>& plan() const { return plan_; }

 private:
  const Circuit* circuit_;
  std::size_t n_;
  Method method_;
  std::optional<Plan> plan_;
  std::optional<Schedule> schedule_;
  std::optional<Agenda> agenda_;
  Roster everybody_;  // Without quorums.
};

}  // namespace qmpc
