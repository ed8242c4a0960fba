#pragma once

#include <map>

#include "impl/blocks/sync/cmpc.hpp"
#include "runs/world.hpp"

namespace qmpc {

// All that the honest seats of one synchronous instance got and did, as the text that the replayer
// of the proved model reads. docs/proofs.md has the format.
class Recording {
 public:
  // Has a run report its messages and its honest seats' draws here. It may have no other probes of
  // those kinds.
  void attach(World::Probes& probes);
  void begin(const Conditions& conditions, const Committee& committee, const Roster& roster);
  // Adds to what is known of an honest seat: first its call, and then its results.
  void note(const Seat& me, const auto&... parts) {
    if (conditions_->honest(roster_[me.id().value()])) (put(seats_[me.id()].notes, parts), ...);
  }
  void end(const Seat& me, const Values& output);
  [[nodiscard]] std::string text() const;

 private:
  // Passes on a party's tape, and keeps what one seat draws from it.
  struct SeatRecord final : Tape {
    void draw(Use use, std::span<Element> out) override;
    Tape* source = nullptr;
    Values drawn;
    std::string notes;
  };
  // One payload from one seat to some others.
  struct Letter {
    Round round;
    SeatId sender;
    std::vector<SeatId> receivers;
    Payload payload;
  };

  void hear(Round round, const Envelope& envelope);

  static void put(std::string& out, std::string_view word) { (out += word) += ' '; }
  static void put(std::string& out, std::uint64_t number) { put(out, std::to_string(number)); }
  static void put(std::string& out, Element element) { put(out, element.residue); }
  static void put(std::string& out, Share share) { put(out, share.value); }
  static void put(std::string& out, SeatId seat) { put(out, seat.value()); }
  static void put(std::string& out, WireId wire) { put(out, wire.value()); }
  static void put(std::string& out, const Payload& payload);
  static void put(std::string& out, const Dealer& dealer);
  static void put(std::string& out, const CmpcInput& input);
  void put(std::string& out, const Gate& gate) const;
  template <class T>
  void put(std::string& out, const std::vector<T>& items) const {
    put(out, items.size());
    for (const T& item : items) put(out, item);
  }

  const Conditions* conditions_ = nullptr;
  Committee committee_;
  Roster roster_;
  std::map<SeatId, SeatRecord> seats_;
  std::vector<Letter> letters_;
};

}  // namespace qmpc
