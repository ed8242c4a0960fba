#pragma once

#include <optional>

#include "impl/runtime/net/payload.hpp"

namespace qmpc {

// Operating-system processes, called ranks, that do one job together. They trust each other: they
// are the simulator's machines, and no parties.
class Cluster {
 public:
  virtual ~Cluster() = default;
  [[nodiscard]] virtual std::size_t rank() const = 0;  // From 0.
  [[nodiscard]] virtual std::size_t size() const = 0;
  // All ranks call this together. Entry r goes to rank r, and entry r of the result came from it.
  virtual std::vector<Bytes> exchange(const std::vector<Bytes>& to_each) = 0;
  // Hands out 0 to count - 1, each to one rank. Every rank asks until it gets none,
  // and an exchange comes before the next such round.
  virtual std::optional<std::size_t> take_job(std::size_t count) = 0;
};

}  // namespace qmpc
