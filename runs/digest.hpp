#pragma once

#include <fmt/format.h>

#include "impl/runtime/simulator/gather.hpp"
#include "runs/world.hpp"

namespace qmpc {

// A 64-bit checksum of every message of a run, with its route and its round or its turn. It tells
// runs apart that differ by accident, and is no defence against a forger.
class Digest {
 public:
  explicit Digest(Network network) : ordered_(network == Network::async) {}

  void add(Round round, const Envelope& e) {
    if (e.payload != latest_) {
      latest_ = e.payload;
      content_ = Dice(latest_.tag());
      for (const Element element : latest_.elements()) content_ = content_.at(element.residue);
      for (const std::uint8_t byte : latest_.skeleton()) content_ = content_.at(byte);
    }
    const Dice route = content_.at(e.from.value())
                           .at(e.to.value())
                           .at(e.sender.value())
                           .at(e.receiver.value())
                           .at(e.channel);
    sum_ += route.at(static_cast<std::size_t>(e.instance.stage))
                .at(e.instance.index)
                .at(ordered_ ? turn_++ : round)
                .word();
  }
  // A rank sees all deliveries of an asynchronous run, and its own senders' of a synchronous one.
  [[nodiscard]] std::string text(Cluster* cluster = nullptr) const {
    std::uint64_t total = 0;
    for (const std::uint64_t part : gather(ordered_ ? nullptr : cluster, sum_)) total += part;
    return fmt::format("{:016x}", total);
  }

 private:
  bool ordered_;
  Payload latest_;
  Dice content_{0};
  std::uint64_t turn_ = 0;
  std::uint64_t sum_ = 0;
};

}  // namespace qmpc
