#pragma once

#include "impl/runtime/net/envelope.hpp"

namespace qmpc {

// Measured over honest parties. The maxima and means are per party.
struct Cost {
  std::uint64_t elements_max = 0;
  double elements_mean = 0;
  std::uint64_t bytes_max = 0;
  double bytes_mean = 0;
  std::uint64_t messages_max = 0;
  std::uint64_t received_max = 0;
  std::uint64_t messages_total = 0;
  Round latency = 0;
  double messages_mean = 0;
  std::uint64_t operations_max = 0;  // Field multiplications.
  double operations_mean = 0;
  // Other work: one step for each message received, and those of searches and samplers.
  std::uint64_t steps_max = 0;
  double steps_mean = 0;
  friend bool operator==(const Cost&, const Cost&) = default;
};

}  // namespace qmpc
