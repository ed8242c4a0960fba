#pragma once

#include <cstddef>
#include <cstdint>

namespace qmpc {

// Asks the processor to load this many bytes into its caches. The memory need not be ours.
inline void prefetch(const void* start, std::size_t bytes) {
  for (std::size_t offset = 0; offset < bytes; offset += 64)
    __builtin_prefetch(static_cast<const char*>(start) + offset);
}

}  // namespace qmpc
