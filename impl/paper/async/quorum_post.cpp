#include "impl/paper/async/quorum_post.hpp"

namespace qmpc {
namespace {

Payload wrap_note(std::uint32_t kind, std::uint32_t index, Relay body) {
  body.numbers.insert(body.numbers.begin(), {kind, index});
  return encode(body);
}

}  // namespace

QuorumPost::QuorumPost(const Channel& me, const Committee& quorum, Limits limits,
                       std::function<void(const Note&)> received)
    : me_(me.among(quorum)),
      q_(quorum.size),
      n_(me.roster()->size() / (q_ + 1)),
      limits_(limits),
      received_(std::move(received)) {
  me.listen(*this);
}

void QuorumPost::tell(QuorumId to, std::uint32_t kind, std::uint32_t index, Relay body) const {
  me_.send(SeatRange{(to.value() - 1) * q_, q_}, wrap_note(kind, index, std::move(body)));
}

void QuorumPost::tell(PartyId to, std::uint32_t kind, Relay body) const {
  me_.send(SeatId(n_ * q_ + to.value() - 1), wrap_note(kind, 0, std::move(body)));
}

void QuorumPost::handle(SeatId from, const Payload& payload) {
  auto body = me_.parse<Relay>(from, payload, [&](const Relay& r) {
    return from.value() < n_ * q_ && r.values.size() <= limits_.values && r.numbers.size() >= 2 &&
           r.numbers.size() <= 2 + limits_.numbers && r.numbers[0] < limits_.kinds &&
           r.numbers[1] <= limits_.last_index;
  });
  if (!body) return;
  Note note{QuorumId(from.value() / q_ + 1), body->numbers[0], body->numbers[1]};
  Tally& tally = tallies_.try_emplace({note.from, note.kind, note.index}, q_).first->second;
  if (tally.add(SeatId(from.value() % q_), payload) != threshold::seven_eighths(q_)) return;
  body->numbers.erase(body->numbers.begin(), body->numbers.begin() + 2);
  body->numbers.resize(limits_.numbers);
  note.body = std::move(*body);
  received_(note);
}

}  // namespace qmpc
