#pragma once

#include "impl/paper/async/async_plan.hpp"
#include "impl/paper/async/send_buffer.hpp"

namespace qmpc {

// One party of a whole asynchronous run. It starts the MPC as soon as it has the quorums itself,
// and goes on serving Build-Quorums for the others. The two have their own fields and tapes.
class WholeParty final : public Process {
 public:
  struct Means {
    const Field* field;
    Tape* tape;
    Tape* coin_tape;
  };
  struct Building {
    Channel spare;  // Among all the parties.
    Future<Values>* string;
  };
  struct Program {
    std::function<Building(AsyncParty&)> build;
    // Both are given the string that the party has adopted.
    std::function<PartySet(PartyId, const Values&)> neighbours;
    std::function<void(AsyncParty&, const Values&)> compute;
    std::size_t early_notes =
        0;  // The most notes of the count that one honest party sends another.
  };

  WholeParty(PartyId id, Means building, Means computing, const Program& program);

  [[nodiscard]] PartyId id() const { return computer_.id(); }
  // Nobody is blamed in Build-Quorums, where committees may be bad by design.
  [[nodiscard]] const BlameLog& blames() const { return computer_.blames(); }
  void watch_blames(const BlameWatcher& watcher) override { computer_.watch_blames(watcher); }
  // The size of the messages that came before this party had the quorums.
  [[nodiscard]] std::size_t kept() const { return early_.size(); }

  void receive(Round /*sent*/, Envelope&& envelope) override { received_ = std::move(envelope); }
  [[nodiscard]] const AsyncSeat* seat_for(const Envelope& envelope) const override {
    return (builds_quorums(envelope.instance.stage) ? builder_ : computer_).seat_for(envelope);
  }
  void step(Round now, Outbox& outbox) override;
  [[nodiscard]] Round wake() const override { return never; }

 private:
  void keep(Envelope&& envelope);
  void start(Round now);
  void compute(Round now, Envelope&& envelope);

  const Program* program_;
  AsyncParty builder_;
  AsyncParty computer_;
  Future<Values>* string_ = nullptr;
  SendBuffer* buffer_ = nullptr;
  bool started_ = false;
  std::optional<Envelope> received_;
  std::vector<Envelope> early_;
  std::map<PartyId, std::size_t> early_from_;
};

// The parties that share an instance with this one, apart from Thresh-Count's, in which all take
// part.
[[nodiscard]] PartySet neighbours_of(const Plan& plan, PartyId party);

}  // namespace qmpc
