#include "properties/views/view.hpp"

#include <algorithm>
#include <map>

#include "impl/runtime/algebra/dice.hpp"
#include "impl/runtime/net/message.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

// A shape is a list of records. Each is its kind, and then numbers of seven bits a byte.
enum RecordKind : std::uint8_t { message_record, output_record, traffic_record };

// Writes the numbers into the shape, and gives their hash.
Dice note(Bytes& shape, Dice hash, std::initializer_list<std::uint64_t> numbers) {
  for (std::uint64_t number : numbers) {
    hash = hash.at(number);
    for (; number >= 0x80; number >>= 7U)
      shape.push_back(static_cast<std::uint8_t>(number | 0x80U));
    shape.push_back(static_cast<std::uint8_t>(number));
  }
  return hash;
}

void add_elements(View& view, Dice step, Dice place, std::span<const Element> elements) {
  const std::uint64_t step_label = step.word();
  view.elements.insert(view.elements.end(), elements.begin(), elements.end());
  for (std::size_t i = 0; i < elements.size(); ++i)
    view.labels.push_back({step_label, place.word()});
}

// Takes so many numbers off the front of a shape.
template <std::size_t Count>
std::array<std::uint64_t, Count> take_numbers(std::span<const std::uint8_t>& rest) {
  std::array<std::uint64_t, Count> numbers{};
  for (std::uint64_t& number : numbers) {
    for (unsigned shift = 0, byte = 0x80; byte >= 0x80; shift += 7, rest = rest.subspan(1)) {
      byte = rest.front();
      number |= std::uint64_t{byte % 0x80} << shift;
    }
  }
  return numbers;
}

struct ShapeRecord {
  std::string name = "nothing more";
  std::size_t elements = 0;
  std::string contents{};  // All that the name leaves out.
  friend bool operator==(const ShapeRecord&, const ShapeRecord&) = default;
};

ShapeRecord take_record(std::span<const std::uint8_t>& rest) {
  if (rest.empty()) return {};
  const std::uint64_t kind = take_numbers<1>(rest).front();
  if (kind == traffic_record) {
    return {"the traffic between honest parties", 0,
            fmt::format("digest {:x}", take_numbers<1>(rest).front())};
  }
  if (kind == output_record) {
    const auto [strand, party, elements] = take_numbers<3>(rest);
    return {fmt::format("the output of P{}", party), elements,
            fmt::format("{} values from protocol {}", elements, strand + 1)};
  }
  const auto [round, stage, index, channel, from, to, sender, receiver, tag, elements, bytes] =
      take_numbers<11>(rest);
  const auto skeleton = rest.first(bytes);
  rest = rest.subspan(bytes);
  const MessageType* const type = message_type(static_cast<std::uint32_t>(tag));
  return {fmt::format("{} from P{} to P{} (round {} of {}:{})",
                      type == nullptr ? "a message" : type->name, from, to, round,
                      stage_names.at(stage), index),
          elements,
          fmt::format("seat {} to {} on channel {:x}, {} values and the bytes [{}]", sender,
                      receiver, channel, elements, fmt::join(skeleton, " "))};
}

}  // namespace

void View::add_message(Round round, const Envelope& envelope) {
  const Payload& payload = envelope.payload;
  const Dice step =
      note(shape, Dice(0),
           {message_record, round, static_cast<std::uint64_t>(envelope.instance.stage),
            envelope.instance.index, envelope.channel});
  const Dice place = note(shape, step,
                          {envelope.from.value(), envelope.to.value(), envelope.sender.value(),
                           envelope.receiver.value(), payload.tag(), payload.elements().size(),
                           payload.skeleton().size()});
  shape.insert(shape.end(), payload.skeleton().begin(), payload.skeleton().end());
  add_elements(*this, step, place, payload.elements());
}

void View::add_output(std::size_t strand, PartyId party, const Values& output) {
  if (output.empty()) return;
  const Dice step = note(shape, Dice(0), {output_record, strand});
  add_elements(*this, step, note(shape, step, {party.value(), output.size()}), output);
}

void View::add_traffic(std::uint64_t digest) { note(shape, Dice(0), {traffic_record, digest}); }

std::string name_of_value(const Bytes& shape, std::size_t index) {
  for (std::span<const std::uint8_t> rest = shape; !rest.empty();) {
    const ShapeRecord record = take_record(rest);
    if (index < record.elements) return fmt::format("value {} of {}", index + 1, record.name);
    index -= record.elements;
  }
  throw std::logic_error("a view has a value that its shape lacks");
}

std::vector<Bundle> bundles_of(const Bytes& shape) {
  std::map<std::array<std::uint64_t, 7>, Bundle> by_step;
  std::size_t start = 0;
  for (std::span<const std::uint8_t> rest = shape; !rest.empty();) {
    if (rest.front() != message_record) {
      start += take_record(rest).elements;
      continue;
    }
    const auto [kind, round, stage, index, channel, from, to, sender, receiver, tag, elements,
                bytes] = take_numbers<12>(rest);
    rest = rest.subspan(bytes);
    start += elements;
    if (elements == 0) continue;
    // Without a clock, a step is one channel.
    Bundle& bundle =
        by_step[{stage, index, channel, channel == 0 ? round : 0, receiver, tag, elements}];
    if (std::ranges::count(bundle.senders, SeatId(sender)) > 0) continue;
    bundle.length = elements;
    bundle.senders.emplace_back(sender);
    bundle.starts.push_back(start - elements);
  }
  std::vector<Bundle> bundles;
  for (auto& [step, bundle] : by_step) {
    if (bundle.senders.size() > 1) bundles.push_back(std::move(bundle));
  }
  return bundles;
}

std::string first_difference(const Bytes& real_shape, const Bytes& ideal_shape) {
  ensure(real_shape != ideal_shape, "the shapes differ");
  std::span<const std::uint8_t> real_rest = real_shape;
  std::span<const std::uint8_t> ideal_rest = ideal_shape;
  ShapeRecord real;
  ShapeRecord ideal;
  while (real == ideal) {
    real = take_record(real_rest);
    ideal = take_record(ideal_rest);
  }
  if (real.name != ideal.name)
    return fmt::format("where the real world has {}, the ideal one has {}", real.name, ideal.name);
  return fmt::format("{} has {} in the real world, and {} in the ideal one", real.name,
                     real.contents, ideal.contents);
}

}  // namespace qmpc
