#pragma once

#include <map>

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/paper/commitment.hpp"
#include "impl/paper/plan.hpp"
#include "runs/scenario.hpp"

namespace qmpc {

// All that the honest seats of a synchronous run got and did, as the text that the replayer of the
// proved model reads. The run is one block, or all of Protocol 1. docs/proofs.md has the format.
class Recording {
 public:
  // Has a run report its messages and its honest seats' draws here, from `begin` on. It may have no
  // other probes of those kinds.
  void attach(World::Probes& probes);
  [[nodiscard]] std::string text() const;

  // One block.
  void begin(const Conditions& conditions, const Committee& committee, const Roster& roster);
  // Adds to what is known of an honest seat: first its call, and then its results.
  void note(const Seat& me, const auto&... parts) {
    if (conditions_->honest(me.roster()[me.id().value()]))
      (put(notes_[me.id().value()], parts), ...);
  }
  void end(const Seat& me, const Values& output);

  // Protocol 1.
  void begin(const Scenario& scenario, const Plan& plan);
  void end(const Party& party, const Values& input, const PartyResult& result);

 private:
  // Passes on a party's tape, and keeps each draw for the seat that last asked for the tape. The
  // party still has one tape for all its seats, so that nothing hides a draw that it uses twice.
  struct Draws final : Tape {
    void draw(Use use, std::span<Element> out) override;
    Tape* source = nullptr;
    Values* drawn = nullptr;
  };
  // One payload from one seat to some others.
  struct Letter {
    Round round;
    Envelope first;
    std::vector<std::pair<SeatId, PartyId>> receivers;
  };

  void hear(Round round, const Envelope& envelope);

  static void put(std::string& out, std::string_view word) { (out += word) += ' '; }
  static void put(std::string& out, std::uint64_t number) { put(out, std::to_string(number)); }
  static void put(std::string& out, Element element) { put(out, element.residue); }
  static void put(std::string& out, Share share) { put(out, share.value); }
  static void put(std::string& out, SeatId seat) { put(out, seat.value()); }
  static void put(std::string& out, PartyId party) { put(out, party.value()); }
  static void put(std::string& out, WireId wire) { put(out, wire.value()); }
  static void put(std::string& out, InstanceId instance);
  static void put(std::string& out, const Payload& payload);
  static void put(std::string& out, const Dealer& dealer);
  static void put(std::string& out, const CmpcInput& input);
  void put(std::string& out, const Gate& gate) const;
  void put(std::string& out, const Letter& letter) const;
  template <class A, class B>
  void put(std::string& out, const std::pair<A, B>& both) const {
    put(out, both.first);
    put(out, both.second);
  }
  template <class T>
  void put(std::string& out, const std::vector<T>& items) const {
    put(out, items.size());
    for (const T& item : items) put(out, item);
  }
  void put_all(std::string& out, const auto&... parts) const { (put(out, parts), ...); }

  const Conditions* conditions_ = nullptr;
  std::string heading_;
  std::map<std::size_t, std::string> notes_;  // By honest seat of a block, or by honest party.
  std::map<PartyId, Draws> tapes_;
  std::map<std::pair<InstanceId, SeatId>, Values> draws_;
  std::vector<Letter> letters_;
};

}  // namespace qmpc
