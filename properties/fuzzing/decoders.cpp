#include "properties/fuzzing/decoders.hpp"

#include "impl/runtime/algebra/dice.hpp"
#include "runs/evaluation.hpp"
#include "runs/formats/bid_table.hpp"
#include "runs/formats/bristol.hpp"
#include "runs/formats/encoding.hpp"
#include "runs/formats/given_values.hpp"
#include "runs/formats/input_table.hpp"
#include "runs/formats/request.hpp"
#include "runs/formats/scenario_file.hpp"

namespace qmpc {

namespace {

constexpr const char* arithmetic_sample = "2 5\n3 1 1 1\n2 1 1\n\n2 1 1 0 3 AAdd\n2 1 1 2 4 AMul";

void ensure_valid(const Circuit& circuit) {
  try {
    validate(circuit);
  } catch (const InputError& error) {
    throw std::logic_error(std::string("the reader gave a bad circuit: ") + error.what());
  }
}

void print_and_read(const std::string& number, bool is_signed) {
  const Notation notation{Domain::bits, BitOrder::msb, is_signed};
  const Values wires = to_wires(number, 70, notation);
  ensure(to_wires(to_decimal(wires, notation), 70, notation) == wires,
         "a value survives being printed");
}

void feed_inputs(const std::string& text) {
  const std::vector<std::size_t> owners{2, 1, 2};
  const bool shared = text.ends_with("\n\n");
  const std::vector<std::size_t> given = shared ? owners : std::vector<std::size_t>();
  const bool bids = text.find("side") != std::string::npos;
  for (const auto& [line, number] :
       (bids ? read_bid_table(text, given) : read_input_table(text, {"a", "b"}, given)).entries)
    print_and_read(number, text.find_first_of("-(") != std::string::npos);
}

// The length of the text picks the type and the inputs.
void feed_integers(const std::string& text) {
  const IntegerType type{2 + text.size() % 7, text.size() % 2 == 1};
  const CircuitFile file = read_bristol(text, {}, type);
  ensure_valid(file.circuit);
  std::vector<std::uint64_t> numbers;
  Values bits;
  for (std::size_t i = 0; i < file.integers.value().inputs; ++i) {
    numbers.push_back(type.wrapped(Dice(text.size()).at(i).word()));
    for (std::size_t k = 0; k < type.width; ++k) bits.push_back({numbers.back() >> k & 1U});
  }
  Values due;
  for (const std::uint64_t number : file.integers->evaluate(numbers)) {
    for (std::size_t k = 0; k < type.width; ++k) due.push_back({number >> k & 1U});
  }
  ensure(spec::Zp().evaluate(file.circuit, bits) == due, "the bits compute what the integers do");
}

bool feed_message(std::string_view text) {
  static const Field field;
  const auto envelope =
      Envelope::from_bytes(PartyId(1), PartyId(2), Bytes(text.begin(), text.end()));
  if (!envelope) return false;
  ensure(Envelope::from_bytes(PartyId(1), PartyId(2), envelope->to_bytes()) == envelope,
         "an envelope survives its bytes");
  return !describe(field, envelope->payload).starts_with("garbage");
}

Scenario sample_scenario(const char* network, bool with_numbers = false) {
  Request request;
  request.circuit = "product";
  request.parties = 9;
  request.corrupt = 1;
  request.gadget = "lean";
  if (with_numbers) {
    request.width = 2;
    request.is_signed = true;
    request.owners = {3, 1, 3};
    request.reveal_to = {"2"};
  }
  request.network = network;
  std::vector<std::string> notes;
  return scenario_from(request, notes);
}

// The longest of each type in two runs under attack.
std::vector<std::string> sample_messages() {
  std::map<std::uint32_t, Bytes> longest;
  const Field field;
  const Tap tap = [&](Round, const Envelope& e) {
    if (e.size() < 2000 && message_type(e.payload.tag()) != nullptr &&
        e.size() > longest[e.payload.tag()].size() &&
        !describe(field, e.payload).starts_with("garbage")) {
      longest[e.payload.tag()] = e.to_bytes();
    }
  };
  for (const char* network : {"sync", "async"})
    static_cast<void>(evaluate(sample_scenario(network), {.tap = tap}));
  std::vector<std::string> samples;
  for (const auto& [tag, bytes] : longest) {
    if (!bytes.empty()) samples.emplace_back(bytes.begin(), bytes.end());
  }
  return samples;
}

}  // namespace

bool feed(Decoder decoder, std::string_view bytes) {
  if (decoder == Decoder::message) return feed_message(bytes);
  try {
    const std::string text = decode_text(std::string(bytes));
    if (decoder == Decoder::circuit) ensure_valid(read_bristol(text).circuit);
    if (decoder == Decoder::circuit_info)
      ensure_valid(read_bristol(arithmetic_sample, read_circuit_info(text, {})).circuit);
    if (decoder == Decoder::inputs) feed_inputs(text);
    if (decoder == Decoder::integers) feed_integers(text);
    if (decoder == Decoder::json_inputs) {
      for (const GivenValue& value : read_json_inputs(text)) print_and_read(value.text, true);
    }
    if (decoder == Decoder::scenario) {
      const Scenario scenario = saved_run_from(text).scenario;
      ensure(saved_run_from(scenario_to_text(scenario)).scenario == scenario,
             "a scenario survives being saved");
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::vector<std::string> samples_for(Decoder decoder) {
  switch (decoder) {
    case Decoder::circuit:
      return {arithmetic_sample, "1 3\r\n1 1 1\r\n2 1 0 1 2 XOR\r\n",
              "4 9\n2 2 2\n1 2\n4 2 0 1 2 3 4 5 MAND\n1 1 1 6 EQ\n1 1 4 7 INV\n2 1 5 6 8 and\n"};
    case Decoder::circuit_info:
      return {
          R"({"input_name_to_wire_index": {"a": 1, "b": 0}, "constants": {"c": {"value": 3, "wire_index": 2}},
                  "output_name_to_wire_index": {"x": 3, "y": 4}})",
          R"({"inputs": [{"name": "a", "address": 0, "width": 2}], "constants": [{"name": "c", "value": true, "address": 2}],
              "outputs": [{"name": "x", "type": "number", "address": 3, "width": 2}]})"};
    case Decoder::integers:
      return {
          "4 6 # gates and wires\n1 2\n2 1 1\n2 1 0 1 2 ADiv\n2 1 2 0 3 AShiftR\n1 1 3 4 "
          "AUnarySub\n2 1 4 1 5 ALEq\n"};
    case Decoder::json_inputs:
      return {R"({"a": -1, "b": ["0x10", [true, 7]], "c": {"d": "5"}})"};
    case Decoder::inputs:
      return {"17\n0xC8\n90\n", "Bids\r\n\"Party\";\"Value\"\r\n2;\"1.234.567\"\r\n;\r\n1;17,0\r\n",
              "2,(5)\n1,-6\n2,7\n\n", "b\t5\na\t=\"7\"\n",
              std::string("\xFF\xFE"
                          "1\0,\0"
                          "7\0",
                          8)};
    case Decoder::scenario:
      return {scenario_to_text(sample_scenario("sync")),
              scenario_to_text(sample_scenario("sync", true))};
    default:
      return sample_messages();
  }
}

}  // namespace qmpc
