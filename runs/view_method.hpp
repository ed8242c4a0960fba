#pragma once

#include <cstdint>

namespace qmpc {

// How two worlds are compared. docs/evidence.md says what each does and does not establish.
enum class ViewMethod : std::uint8_t { exact, exhaustive, sampled, relations };

}  // namespace qmpc
