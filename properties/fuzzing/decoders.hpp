#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace qmpc {

// Everything that reads bytes from outside, as libFuzzer and the seeded tests drive it.
enum class Decoder : std::uint8_t {
  circuit,
  circuit_info,
  inputs,
  scenario,
  message,
  integers,
  json_inputs
};
inline constexpr std::array<std::string_view, 7> decoder_names{
    "circuit", "circuit-info", "inputs", "scenario", "message", "integers", "json-inputs"};

// Whether the decoder takes the bytes. It must refuse cleanly, or give something that the rest of
// the program can rely on; if not, this throws std::logic_error or worse.
bool feed(Decoder decoder, std::string_view bytes);

// Inputs that it takes, to be mutated.
[[nodiscard]] std::vector<std::string> samples_for(Decoder decoder);

}  // namespace qmpc
