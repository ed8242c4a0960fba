#pragma once

#include <cstddef>
#include <functional>

namespace qmpc {

[[nodiscard]] std::size_t thread_count();

// Calls job(0) ... job(count - 1), in that order of starting, on all cores or on QMPC_THREADS.
// If one throws no more start, and the exception of the first such is rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& job);

using ShowProgress = std::function<void(std::size_t done, std::size_t all)>;

}  // namespace qmpc
