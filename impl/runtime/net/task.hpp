#pragma once

#include <array>
#include <coroutine>
#include <optional>
#include <source_location>
#include <utility>

namespace qmpc {
// The frames of the nearest coroutines that await this one. It is a hint for the processor's
// caches.
struct Callers {
  std::array<const void*, 3> frames{};
};

// Where a task and those that it awaits last paused, if somebody wants to know; see
// Task::report_to.
struct Whereabouts {
  void pauses_at(const std::source_location& place) const {
    if (latest != nullptr) *latest = place;
  }
  std::source_location* latest = nullptr;
};

namespace detail {

template <class T>
struct Returns {
  void return_value(T returned) { value.emplace(std::move(returned)); }
  T take() { return std::move(*value); }
  std::optional<T> value;
};

template <>
struct Returns<void> {
  void return_void() {}
  void take() {}
};

}  // namespace detail

// A protocol in progress at one party. It starts when awaited, and pauses between rounds.
// Await it in the expression that makes it: reference parameters must outlive it.
template <class T = void>
class [[nodiscard]] Task {
 public:
  struct promise_type : Callers, Whereabouts, detail::Returns<T> {
    struct ResumeCaller : std::suspend_always {
      std::coroutine_handle<> await_suspend(std::coroutine_handle<promise_type> done) noexcept {
        return done.promise().caller;
      }
    };
    // The allocator frees a frame faster if it is told the size.
    static void* operator new(std::size_t bytes) { return ::operator new(bytes); }
    static void operator delete(void* frame, std::size_t bytes) { ::operator delete(frame, bytes); }

    Task get_return_object() { return Task(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() { return {}; }
    ResumeCaller final_suspend() noexcept { return {}; }
    void unhandled_exception() { throw; }

    std::coroutine_handle<> caller = std::noop_coroutine();
  };

  Task() = default;
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;
  Task(Task&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
  Task& operator=(Task&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Task() {
    if (handle_) handle_.destroy();
  }

  // For the outermost task, which nobody awaits.
  void start() { handle_.resume(); }
  [[nodiscard]] bool done() const { return handle_.done(); }
  // So that a wait that never ends can be named. The task must not have started.
  void report_to(std::source_location& place) { handle_.promise().latest = &place; }

  [[nodiscard]] bool await_ready() const { return false; }
  template <class Promise>
  std::coroutine_handle<> await_suspend(std::coroutine_handle<Promise> caller) {
    handle_.promise().frames = {caller.address(), caller.promise().frames[0],
                                caller.promise().frames[1]};
    handle_.promise().caller = caller;
    if (caller.promise().latest != nullptr) report_to(*caller.promise().latest);
    return handle_;
  }
  T await_resume() { return handle_.promise().take(); }

 private:
  using Handle = std::coroutine_handle<promise_type>;
  explicit Task(Handle handle) : handle_(handle) {}
  Handle handle_;
};

}  // namespace qmpc
