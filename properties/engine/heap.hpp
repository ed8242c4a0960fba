#pragma once

#include <cstddef>

namespace qmpc {

// While a watch stands, the program's operator new and delete add each block's size to this.
inline thread_local constinit std::ptrdiff_t* watched_bytes = nullptr;

// Lets heap_in_use() measure this thread, on whichever allocator.
class HeapWatch {
 public:
  HeapWatch() { watched_bytes = &bytes_; }
  HeapWatch(const HeapWatch&) = delete;
  HeapWatch& operator=(const HeapWatch&) = delete;
  HeapWatch(HeapWatch&&) = delete;
  HeapWatch& operator=(HeapWatch&&) = delete;
  ~HeapWatch() { watched_bytes = nullptr; }

 private:
  std::ptrdiff_t bytes_ = 0;
};

// The bytes that are allocated now, from some origin. The sanitizers count all threads together, so
// a check that calls this must run alone.
[[nodiscard]] std::ptrdiff_t heap_in_use();

// Whether that sees small, middling and huge blocks come and go, each at about its size.
[[nodiscard]] bool heap_is_measured();

}  // namespace qmpc
