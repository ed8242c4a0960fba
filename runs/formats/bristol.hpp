#pragma once

#include <string_view>

#include "runs/scenario.hpp"

namespace qmpc {

// What a compiler says about a circuit in a file beside it, by the circuit file's wire numbers.
struct CircuitInfo {
  struct Port {
    std::string name;
    std::size_t wire = 0;
    std::optional<std::size_t> width{};  // Only the list form has it.
    bool is_truth_value = false;
  };
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  std::map<std::size_t, std::int64_t> constants;
  std::vector<std::string> notes{};
};

// An arithmetic value of several wires is a vector, and counts here as so many numbers.
struct CircuitFile {
  Circuit circuit;  // With one input value for each number.
  CircuitNames names{};
  // How many numbers each value of the file has.
  std::vector<std::size_t> input_lengths{};
  std::vector<std::size_t> output_lengths{};
  std::optional<IntegerCircuit> integers{};
  std::vector<std::string> notes{};  // Where its compiler may have meant something else.
};

inline constexpr std::size_t max_numbers = std::size_t{1} << 21U;

// Reads Bristol Fashion, the older Bristol format, or arithmetic Bristol; the text shows which. A
// constant wire becomes a gate, and so no party's input. With a type, arithmetic is on such
// integers, and lowered to bits. Throws InputError with the line and the cause.
[[nodiscard]] CircuitFile read_bristol(std::string_view text, const CircuitInfo& info = {},
                                       std::optional<IntegerType> type = {});

// What the constants of a circuit have to fit: the field, or integers of so many bits.
struct Arithmetic {
  std::uint64_t prime = default_prime;
  std::optional<std::size_t> width{};
  BitOrder order = BitOrder::lsb;  // Of a constant on several wires.
};

// The JSON of circom-2-arithc, or the list form of Summon and boolify. Throws InputError, also for
// a constant that is outside the field; an integer may have 64 bits.
[[nodiscard]] CircuitInfo read_circuit_info(std::string_view text, const Arithmetic& arithmetic);

// Summon also writes both as one JSON object, under `bristol` and `info`. Gives those two texts, or
// none if this is not JSON. Throws InputError.
[[nodiscard]] std::optional<std::pair<std::string, std::string>> split_whole_circuit(
    std::string_view text);

}  // namespace qmpc
