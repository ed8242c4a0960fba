#pragma once

#include <functional>
#include <optional>

namespace qmpc {

// All that a simulator can reach of a functionality. There is no way from here to its honest
// inputs, its coins or its honest outputs.
template <class Functionality>
class Port {
 public:
  using Leak = typename Functionality::Leak;
  using Choice = typename Functionality::Choice;
  using Reply = decltype(Functionality::Result::reply);

  Port(Leak leak, std::function<Reply(const Choice&)> run)
      : leak_(std::move(leak)), run_(std::move(run)) {}

  [[nodiscard]] const Leak& leak() const { return leak_; }

  // Only the first choice counts, so a simulator cannot rewind.
  const Reply& choose(const Choice& choice) {
    if (!reply_) reply_ = run_(choice);
    return *reply_;
  }

 private:
  Leak leak_;
  std::function<Reply(const Choice&)> run_;
  std::optional<Reply> reply_;
};

}  // namespace qmpc
