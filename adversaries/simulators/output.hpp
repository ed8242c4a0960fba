#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/paper/sync/output.hpp"
#include "spec/functionalities/output.hpp"

namespace qmpc {

// S_Output (Protocol 12), repaired: r_z is set to the masked value minus y, and the honest shares
// are completed through the corrupt ones. The paper opens the dummy shares as they are.
Task<std::vector<MaskedShare>> steer_wires(Seat& me, Emulation& emulation, Committee quorum,
                                           std::vector<MaskedShare> wires, Values y);

// What a party knows before the output stage of a plan with one output wire and all inputs counted.
[[nodiscard]] Holdings before_output(const Plan& plan, PartyId party, Element masked,
                                     const std::function<Share(SeatId)>& share);

// Propagation carries only public values, so the honest parties just run it.
class OutputSimulator : private Toolbox {
 public:
  OutputSimulator(Emulation& emulation, const Plan* plan, Port<spec::Output> port)
      : emulation_(&emulation), plan_(plan), port_(std::move(port)) {}
  Task<> play(Party& party);

 private:
  Task<std::vector<MaskedShare>> wires_to_open(Seat& me, Committee quorum,
                                               std::vector<MaskedShare> dummies) override;

  Emulation* emulation_;
  const Plan* plan_;
  Port<spec::Output> port_;
};

}  // namespace qmpc
