#pragma once

#include <stdexcept>
#include <string>

namespace qmpc {

// Something the user gave is wrong. The message names the cause; the command exits with 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An invariant of our own code. It stays on in release builds, and no message can trigger it.
inline void ensure(bool holds, const char* what) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + what);
}

}  // namespace qmpc
