#pragma once

#include "impl/net/payload.hpp"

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
  // 0, 1, 2 and so on, each to just one rank, whichever asks first.
  virtual std::size_t take_number() = 0;
};

}  // namespace qmpc
