#pragma once

#include "spec/vocabulary.hpp"

namespace qmpc::spec {

// F_Thresh-Count (Section 1.3): every party is told once tau parties have set their flags, and none
// is told before. The adversary learns who has set a flag, and chooses when each party is told.
class ThreshCount {
 public:
  explicit ThreshCount(std::size_t threshold) : threshold_(threshold) {}

  void raise(PartyId party) {
    if (!reached()) raised_.insert(party);
  }
  [[nodiscard]] bool reached() const { return raised_.size() >= threshold_; }

 private:
  std::size_t threshold_;
  PartySet raised_;
};

}  // namespace qmpc::spec
