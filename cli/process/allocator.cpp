// The program's operator new and delete: on mimalloc where the build has it, and always in pairs,
// whichever of them the allocator's own library replaces.

#include <algorithm>
#include <cstdlib>
#include <new>

#include <malloc.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include "properties/engine/heap.hpp"

#ifdef QMPC_MIMALLOC
#include <mimalloc.h>
#endif

namespace {

#ifdef QMPC_MIMALLOC
constexpr auto allocate = &mi_malloc;
constexpr auto release = &mi_free;
constexpr auto size_of = &mi_usable_size;
#else
constexpr auto allocate = &std::malloc;
constexpr auto release = &std::free;
constexpr auto size_of = &malloc_usable_size;
#endif

void set_up_memory() {
#ifdef QMPC_MIMALLOC
  // A run touches hundreds of megabytes in no order, so huge pages save many faults and misses.
  mi_option_enable(mi_option_large_os_pages);
#endif
  // Beyond the machine's memory an allocation is to fail, before the kernel kills the process.
  struct sysinfo machine{};
  rlimit data{};
  if (sysinfo(&machine) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur =
      std::min<rlim_t>(data.rlim_cur, (machine.totalram + machine.totalswap) * machine.mem_unit);
  setrlimit(RLIMIT_DATA, &data);
}

// This runs before the libraries start up, which is when mimalloc maps its first memory.
[[gnu::section(".preinit_array"), gnu::used]] constexpr auto at_start = &set_up_memory;

void* obtain(std::size_t bytes) {
  void* const block = allocate(bytes);
  if (qmpc::watched_bytes != nullptr)
    *qmpc::watched_bytes += static_cast<std::ptrdiff_t>(size_of(block));
  return block;
}

void give_back(void* block) {
  if (qmpc::watched_bytes != nullptr)
    *qmpc::watched_bytes -= static_cast<std::ptrdiff_t>(size_of(block));
  release(block);
}

}  // namespace

// mimalloc's own aborts when it has no memory.
void* operator new(std::size_t bytes) {
  if (void* const block = obtain(bytes)) return block;
  throw std::bad_alloc();
}
void* operator new[](std::size_t bytes) { return operator new(bytes); }
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return obtain(bytes);
}
void* operator new[](std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return obtain(bytes);
}
void operator delete(void* block) noexcept { give_back(block); }
void operator delete[](void* block) noexcept { give_back(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { give_back(block); }
void operator delete[](void* block, std::size_t /*bytes*/) noexcept { give_back(block); }
void operator delete(void* block, const std::nothrow_t& /*tag*/) noexcept { give_back(block); }
void operator delete[](void* block, const std::nothrow_t& /*tag*/) noexcept { give_back(block); }
