#include "properties/engine/heap.hpp"

#include <malloc.h>

// Which allocator the program has is known only when it is linked.
#if __has_include(<mimalloc.h>)
#include <mimalloc.h>
#pragma weak mi_heap_get_default
#pragma weak mi_heap_visit_blocks
#endif

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes();

namespace qmpc {

std::ptrdiff_t heap_in_use() {
  if (__sanitizer_get_current_allocated_bytes != nullptr)
    return static_cast<std::ptrdiff_t>(__sanitizer_get_current_allocated_bytes());
#if __has_include(<mimalloc.h>)
  if (mi_heap_visit_blocks != nullptr) {
    std::size_t bytes = 0;
    const auto add = [](const mi_heap_t*, const mi_heap_area_t* area, void*, std::size_t,
                        void* sum) {
      *static_cast<std::size_t*>(sum) += area->used * area->block_size;
      return true;
    };
    mi_heap_visit_blocks(mi_heap_get_default(), false, add, &bytes);
    return static_cast<std::ptrdiff_t>(bytes);
  }
#endif
  const auto counts = mallinfo2();
  return static_cast<std::ptrdiff_t>(counts.uordblks + counts.hblkhd);
}

}  // namespace qmpc
