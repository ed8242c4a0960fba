#pragma once

#include <cstddef>

namespace qmpc {

// The bytes that are allocated now. Some allocators count all threads together, so a check that
// calls this must run alone.
[[nodiscard]] std::ptrdiff_t heap_in_use();

}  // namespace qmpc
