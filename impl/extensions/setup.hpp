#pragma once

#include "impl/extensions/baselines/committee_mpc.hpp"
#include "impl/extensions/design.hpp"
#include "impl/extensions/linear/placement.hpp"
#include "impl/extensions/private_outputs.hpp"

namespace qmpc {

// The public side of an MPC of any design, in either network: what all parties work out before the
// first message. It starts the paper's protocol, or the extension that takes its place.
class MpcSetup {
 public:
  // `quorums` is empty for a seating that has none. An asynchronous run waits for n - t inputs. The
  // circuit must outlive this.
  MpcSetup(const Circuit& circuit, std::size_t n, std::size_t t, Network network,
           const Design& design, Quorums quorums, const Blocks& tools, const Layout& layout = {});

  // One party's whole program in a synchronous network.
  Task<> play(Party& party, Toolbox& tools, Values input, PartyResult& result) const;
  // The same in quorums, wherever its seats are played.
  Task<> play(Participant& party, const Field& field, Values input, PartyResult& result) const;
  // The same in an asynchronous network. The output is in the result once this is ready.
  Future<PartyOutput>& start(AsyncParty& party, AsyncToolbox& tools, const Values& input,
                             PartyResult& result) const;
  // Asynchronously: whom a party greets once it has the quorums.
  [[nodiscard]] PartySet neighbours(PartyId party) const;

  // In quorums, unless the schedule is the printed one: the rounds before any input is needed.
  [[nodiscard]] Round offline_rounds() const {
    return std::max(rounds_.input_masks, rounds_.gate_masks) + rounds_.preparation;
  }
  [[nodiscard]] const Circuit& circuit() const { return *circuit_; }
  [[nodiscard]] std::size_t parties() const { return n_; }
  [[nodiscard]] std::size_t corrupt() const { return t_; }
  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] Committee committee() const {
    return plan_ ? plan_->committee() : design_.committee;
  }
  // Null without quorums.
  [[nodiscard]] const Plan* plan() const { return plan_.get(); }
  // The positions of the output wires that this instance opens, in quorums.
  [[nodiscard]] const std::vector<std::size_t>& opened_in(InstanceId instance) const {
    return instance.stage == Stage::output ? plan_->outputs().at(QuorumId(instance.index))
                                           : private_.positions(instance);
  }

 private:
  const Circuit* circuit_;
  std::size_t n_;
  std::size_t t_;
  Design design_;
  std::shared_ptr<Plan> plan_;
  std::shared_ptr<AsyncPlan> async_plan_;  // It holds `plan_`.
  std::optional<Placement> placement_;
  PrivateOutputs private_;
  Timetable rounds_;
  std::optional<CommitteeTimetable> committee_rounds_;
  Roster everybody_;  // Without quorums.
};

}  // namespace qmpc
