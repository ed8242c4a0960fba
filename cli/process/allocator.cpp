#include <algorithm>
#include <new>

#include <mimalloc.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

namespace {

void set_up_memory() {
  // A run touches hundreds of megabytes in no order, so huge pages save many faults and misses.
  mi_option_enable(mi_option_large_os_pages);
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

}  // namespace

// mimalloc's own aborts when it has no memory. Its operator delete stays.
// NOLINTNEXTLINE(misc-new-delete-overloads,cert-dcl54-cpp)
void* operator new(std::size_t bytes) {
  if (void* const block = mi_malloc(bytes)) return block;
  throw std::bad_alloc();
}
