#pragma once

#include <map>

#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/process.hpp"

namespace qmpc {

// What all the corrupt seats of one instance know of it together.
class Scene {
 public:
  // A message that a corrupt seat got, or would have sent.
  struct Specimen {
    Envelope message;
    std::uint32_t topic = 0;
  };

  // Who sits in the seat; the trusted party if that is unknown.
  [[nodiscard]] PartyId occupant(SeatId seat) const {
    return seat.value() < roster.size() ? roster[seat.value()] : trusted_party;
  }
  // The seat's latest message to a corrupt one on this channel, or the empty one.
  [[nodiscard]] Payload said_by(SeatId seat, std::uint64_t channel) const {
    const auto found = said_.find({channel, seat.value()});
    return found == said_.end() ? Payload() : found->second;
  }
  // The latest few, oldest first, after the latest of each type and topic.
  [[nodiscard]] std::size_t specimens() const { return kinds_.size() + recent_.size(); }
  [[nodiscard]] const Specimen& specimen(std::size_t k) const {
    return k < kinds_.size() ? kinds_[k] : recent_[k - kinds_.size()];
  }

  void hear(const Envelope& message) {
    said_[{message.channel, message.sender.value()}] = message.payload;
    keep({message});
  }
  void keep(const Specimen& specimen) {
    const Envelope& m = specimen.message;
    for (const auto& [seat, party] : {std::pair(m.sender, m.from), {m.receiver, m.to}}) {
      if (party == trusted_party) continue;
      roster.resize(std::max(roster.size(), seat.value() + 1));
      roster[seat.value()] = party;
    }
    if (!recent_.empty() && recent_.back().message.payload == m.payload &&
        recent_.back().message.channel == m.channel)
      return;
    const auto same = std::ranges::find_if(kinds_, [&](const Specimen& s) {
      return s.message.payload.tag() == m.payload.tag() && s.topic == specimen.topic;
    });
    (same == kinds_.end() ? kinds_.emplace_back() : *same) = specimen;
    if (recent_.size() == remembered) recent_.erase(recent_.begin());
    recent_.push_back(specimen);
  }

  Roster roster;
  Committee committee;   // Of the latest step.
  std::set<SeatId> own;  // The corrupt seats.
  Round last_active = 0;

 private:
  static constexpr std::size_t remembered = 12;
  std::vector<Specimen> kinds_;
  std::vector<Specimen> recent_;
  HashMap<std::pair<std::uint64_t, std::size_t>, Payload> said_;
};

}  // namespace qmpc
