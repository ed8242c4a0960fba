#include "properties/fuzzing/decoders.hpp"

#include "runs/evaluation.hpp"
#include "runs/formats/bristol.hpp"
#include "runs/formats/encoding.hpp"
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

void feed_inputs(const std::string& text) {
  static const Field field;
  for (const auto& [line, number] : read_input_table(text, {"a", "b"}).entries) {
    const Values wires = to_wires(number, 70, Domain::bits, field, BitOrder::msb);
    ensure(
        to_wires(to_decimal(wires, BitOrder::msb), 70, Domain::bits, field, BitOrder::msb) == wires,
        "a value survives being printed");
  }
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

Scenario sample_scenario(const char* network) {
  Request request;
  request.circuit = "product";
  request.parties = 9;
  request.corrupt = 1;
  request.gadget = "lean";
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
    if (decoder == Decoder::circuit) ensure_valid(read_bristol(text));
    if (decoder == Decoder::circuit_info)
      ensure_valid(read_bristol(arithmetic_sample, read_circuit_info(text, default_prime)).first);
    if (decoder == Decoder::inputs) feed_inputs(text);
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
                  "output_name_to_wire_index": {"x": 3, "y": 4}})"};
    case Decoder::inputs:
      return {"17\n0xC8\n90\n", "Bids\r\n\"Party\";\"Value\"\r\n2;\"1.234.567\"\r\n;\r\n1;17,0\r\n",
              "b\t5\na\t=\"7\"\n",
              std::string("\xFF\xFE"
                          "1\0,\0"
                          "7\0",
                          8)};
    case Decoder::scenario:
      return {scenario_to_text(sample_scenario("sync"))};
    default:
      return sample_messages();
  }
}

}  // namespace qmpc
