#include <jemalloc/jemalloc.h>

// A run touches hundreds of megabytes in no order, so huge pages save many faults and misses.
const char* malloc_conf = "thp:always";
