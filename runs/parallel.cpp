#include "runs/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <system_error>
#include <thread>
#include <vector>

#include <sched.h>

#include "runs/words.hpp"

namespace qmpc {
std::size_t thread_count() {
  if (const char* const asked = std::getenv("QMPC_THREADS")) {
    if (const auto threads = integer_in<std::size_t>(asked); threads > 0U) return *threads;
    throw InputError("QMPC_THREADS must be a whole number from 1, not " + excerpt(asked));
  }
#ifdef __linux__
  // A container, taskset or mpirun may allow fewer cores than the machine has.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
#endif
  return std::thread::hardware_concurrency();
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& job) {
  const std::size_t threads = thread_count();
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        job(i);
      } catch (...) {
        errors[i] = std::current_exception();
        next = count;
      }
    }
  };
  {
    std::vector<std::jthread> helpers;
    try {
      for (std::size_t k = 1; k < std::min(threads, count); ++k) helpers.emplace_back(work);
    } catch (const std::system_error&) {
      // No room for another thread: those that there are do the work.
      helpers.shrink_to_fit();
    }
    work();
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace qmpc
