#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace qmpc {

// Asks the processor to load this many bytes into its caches. The memory need not be ours.
inline void prefetch(const void* start, std::size_t bytes) {
#pragma GCC unroll 8
  for (std::size_t offset = 0; offset < bytes; offset += 64)
    __builtin_prefetch(std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(start) + offset));
}

}  // namespace qmpc
