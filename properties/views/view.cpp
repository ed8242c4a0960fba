#include "properties/views/view.hpp"

#include "impl/algebra/dice.hpp"

namespace qmpc {
namespace {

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

}  // namespace

void View::add_message(Round round, const Envelope& envelope) {
  const Payload& payload = envelope.payload;
  const Dice step = note(shape, Dice(0),
                         {0, round, static_cast<std::uint64_t>(envelope.instance.stage),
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
  const Dice step = note(shape, Dice(0), {1, strand});
  add_elements(*this, step, note(shape, step, {party.value(), output.size()}), output);
}

}  // namespace qmpc
