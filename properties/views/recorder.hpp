#pragma once

#include "properties/views/view.hpp"
#include "runs/world.hpp"

namespace qmpc {

// Collects the adversary's part of a view from a run's tap.
class Recorder {
 public:
  explicit Recorder(const Conditions& conditions) : conditions_(&conditions) {}

  [[nodiscard]] Tap tap() {
    return [this](Round round, const Envelope& e) {
      if (!conditions_->honest(e.from)) return;
      if (!conditions_->honest(e.to)) {
        seen_.emplace_back(round, e);
      } else if (conditions_->network == Network::async) {
        traffic_ = traffic_.at(e.from.value()).at(e.to.value()).at(e.size()).at(e.channel);
      }
    };
  }

  // Without the honest outputs.
  [[nodiscard]] View view() {
    if (conditions_->network == Network::sync) {
      // The messages of a round arrive together, so their order is no part of the view.
      std::ranges::stable_sort(seen_, {}, [](const auto& m) {
        return std::tuple(m.first, m.second.instance, m.second.sender, m.second.receiver);
      });
    }
    View made;
    for (const auto& [round, envelope] : seen_) made.add_message(round, envelope);
    made.add_traffic(traffic_.word());
    return made;
  }

 private:
  const Conditions* conditions_;
  std::vector<std::pair<Round, Envelope>> seen_;
  Dice traffic_{0};  // The scheduler also sees the ends and sizes of all other messages.
};

}  // namespace qmpc
