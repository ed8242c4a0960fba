#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "impl/runtime/net/prefetch.hpp"

namespace qmpc {

class Handler;

// A seat's handlers by channel. Unlike a library's hash table it can say where an entry would lie,
// so that the entry can be loaded ahead of time.
class HandlerTable {
 public:
  // Null if nobody listens.
  [[nodiscard]] Handler* find(std::uint64_t channel) const {
    return slots_[place_of(channel)].handler;
  }
  void foresee(std::uint64_t channel) const { prefetch(&slots_[home_of(channel)], 1); }

  // The channel in any one slot; 0 if that is free.
  [[nodiscard]] std::uint64_t channel_in(std::size_t slot) const {
    return slots_[slot & (slots_.size() - 1)].channel;
  }

  // False if the channel has a handler already.
  bool add(std::uint64_t channel, Handler& handler) {
    if (find(channel) != nullptr) return false;
    if (4 * ++used_ > 3 * slots_.size()) {
      for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.handler != nullptr) slots_[place_of(slot.channel)] = slot;
      }
    }
    slots_[place_of(channel)] = {channel, &handler};
    return true;
  }

 private:
  struct Slot {
    std::uint64_t channel = 0;
    Handler* handler = nullptr;
  };
  // Channel numbers are hashes already.
  [[nodiscard]] std::size_t home_of(std::uint64_t channel) const {
    return (channel >> 32U) & (slots_.size() - 1);
  }
  [[nodiscard]] std::size_t place_of(std::uint64_t channel) const {
    std::size_t at = home_of(channel);
    while (slots_[at].handler != nullptr && slots_[at].channel != channel)
      at = (at + 1) & (slots_.size() - 1);
    return at;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(4);
  std::size_t used_ = 0;
};

}  // namespace qmpc
