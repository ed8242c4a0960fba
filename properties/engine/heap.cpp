#include "properties/engine/heap.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <vector>

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes();

namespace qmpc {

std::ptrdiff_t heap_in_use() {
  if (__sanitizer_get_current_allocated_bytes != nullptr)
    return static_cast<std::ptrdiff_t>(__sanitizer_get_current_allocated_bytes());
  return watched_bytes == nullptr ? 0 : *watched_bytes;
}

bool heap_is_measured() {
  const auto sees = [](const std::pair<std::size_t, std::size_t>& some) {
    const auto [count, size] = some;
    std::vector<void*> blocks(count);
    const std::ptrdiff_t before = heap_in_use();
    for (void*& block : blocks) block = ::operator new(size);
    const auto grown = static_cast<std::size_t>(heap_in_use() - before);
    for (void* block : blocks) ::operator delete(block);
    return grown >= count * size && 2 * grown <= 3 * count * size && heap_in_use() == before;
  };
  constexpr std::array<std::pair<std::size_t, std::size_t>, 3> blocks{
      {{1000, 64}, {100, 64000}, {1, 1U << 26U}}};
  return std::ranges::all_of(blocks, sees);
}

}  // namespace qmpc
