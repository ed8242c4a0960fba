#include <mimalloc.h>

namespace {

// A run touches hundreds of megabytes in no order, so huge pages save many faults and misses.
void ask_for_huge_pages() { mi_option_enable(mi_option_large_os_pages); }

// This runs before the libraries start up, which is when mimalloc maps its first memory.
[[gnu::section(".preinit_array"), gnu::used]] constexpr auto at_start = &ask_for_huge_pages;

}  // namespace
