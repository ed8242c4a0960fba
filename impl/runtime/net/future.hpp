#pragma once

#include <coroutine>
#include <functional>
#include <optional>
#include <source_location>
#include <utility>
#include <vector>

#include "spec/error.hpp"

namespace qmpc {

// What an asynchronous protocol gives, once it does. Setting it runs those who wait, at once.
template <class T>
class Future {
 public:
  using Waiter = std::function<void()>;
  [[nodiscard]] bool ready() const { return value_.has_value(); }
  [[nodiscard]] const T& get() const {
    ensure(ready(), "a future is read only once it is ready");
    return *value_;
  }

  // Only the first value counts.
  void set(T value) {
    if (ready()) return;
    value_.emplace(std::move(value));
    const std::vector<Waiter> others = std::exchange(others_, {});
    if (first_) std::exchange(first_, {})();
    for (const Waiter& waiter : others) waiter();
  }

  void then(Waiter waiter) {
    if (ready()) {
      waiter();
    } else if (!first_) {
      first_ = std::move(waiter);
    } else {
      others_.push_back(std::move(waiter));
    }
  }

  struct Awaiter {
    Future* future;
    std::source_location place;
    [[nodiscard]] bool await_ready() const { return future->ready(); }
    template <class Promise>
    void await_suspend(std::coroutine_handle<Promise> paused) const {
      paused.promise().pauses_at(place);
      future->then(std::coroutine_handle<>(paused));
    }
    T await_resume() { return future->get(); }
  };
  Awaiter wait(std::source_location place = std::source_location::current()) {
    return {this, place};
  }

 private:
  std::optional<T> value_;
  Waiter first_;  // Mostly the only one.
  std::vector<Waiter> others_;
};

// A future without a value: it only says that something has happened.
struct Happened {};
using Occurrence = Future<Happened>;

}  // namespace qmpc
