#pragma once

#include <algorithm>
#include <map>

#include "impl/runtime/algebra/shamir.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// In the flat seating, an output for one party alone is opened to all under a pad. The pad comes
// from Gen-Rand and not from that party, whose own input might be left out. See `with_pads`.
class Pads {
 public:
  Pads(const Circuit& circuit, SeatId me)
      : receivers_(circuit.receivers_by_wire()), me_(me.value() + 1) {}

  [[nodiscard]] std::size_t count() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(receivers_, [](const auto& to) { return to.has_value(); }));
  }
  [[nodiscard]] std::size_t own() const {
    return static_cast<std::size_t>(std::ranges::count(receivers_, std::optional(me_)));
  }

  [[nodiscard]] std::map<SeatId, std::vector<Share>> by_receiver(
      const std::vector<Share>& pads) const {
    std::map<SeatId, std::vector<Share>> shares;
    auto pad = pads.begin();
    for (const std::optional<PartyId>& to : receivers_) {
      if (to) shares[SeatId(to->value() - 1)].push_back(*pad++);
    }
    return shares;
  }

  // It takes off its own pads, and has 0 for what is under those of others.
  [[nodiscard]] Values read(const Field& field, Values opened, const Values& own_pads) const {
    auto pad = own_pads.begin();
    for (std::size_t k = 0; k < receivers_.size(); ++k) {
      if (receivers_[k])
        opened[k] = receivers_[k] == me_ ? field.sub(opened[k], *pad++) : Element{};
    }
    return opened;
  }

 private:
  std::vector<std::optional<PartyId>> receivers_;
  PartyId me_;
};

}  // namespace qmpc
