#pragma once

#include <coroutine>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace qmpc {

// What an asynchronous protocol gives, once it does. Setting it runs those who wait, at once.
template <class T>
class Future {
 public:
  [[nodiscard]] bool ready() const { return value_.has_value(); }
  [[nodiscard]] const T& get() const { return value_.value(); }

  // Only the first value counts.
  void set(T value) {
    if (ready()) return;
    value_.emplace(std::move(value));
    for (const auto& waiter : std::exchange(waiting_, {})) waiter();
  }

  void then(std::function<void()> waiter) {
    if (ready()) {
      waiter();
    } else {
      waiting_.push_back(std::move(waiter));
    }
  }

  struct Awaiter {
    Future* future;
    [[nodiscard]] bool await_ready() const { return future->ready(); }
    void await_suspend(std::coroutine_handle<> paused) const {
      future->waiting_.emplace_back(paused);
    }
    T await_resume() { return future->get(); }
  };
  Awaiter wait() { return {this}; }

 private:
  std::optional<T> value_;
  std::vector<std::function<void()>> waiting_;
};

// That something has happened.
struct Happened {};
using Occurrence = Future<Happened>;

}  // namespace qmpc
