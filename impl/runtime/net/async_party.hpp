#pragma once

#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/async_seat.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

// Runs one party's asynchronous protocols. It has no clock, and stores no message for later.
class AsyncParty final : public Process {
 public:
  using Program = std::function<void(AsyncParty&)>;
  using Role = std::function<Task<>(Channel)>;
  // Asked about a seat that a message is for and that the party has not taken; it may take it.
  using Directory = std::function<void(InstanceId, SeatId)>;

  AsyncParty(PartyId id, const Field& field, Tape& tape, Tape& coin_tape, Program program)
      : id_(id),
        field_(&field),
        tape_(&tape),
        coin_tape_(&coin_tape),
        program_(std::move(program)) {}

  [[nodiscard]] PartyId id() const { return id_; }
  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] const Tape& tape() const { return *tape_; }
  [[nodiscard]] const BlameLog& blames() const { return blames_; }

  // The seat is freed when the role returns, so a role returns only once it has sent all that other
  // seats may need. Taking a seat a second time does nothing.
  void join(InstanceId instance, std::shared_ptr<const Roster> roster, SeatId seat, Role role);
  // A seat that lasts for the whole run.
  Channel settle(InstanceId instance, std::shared_ptr<const Roster> roster, SeatId seat);
  void set_directory(Directory directory) { directory_ = std::move(directory); }

  // The object lasts as long as the party.
  template <class T, class... Arguments>
  T& make(Arguments&&... arguments) {
    auto made = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    objects_.push_back(made);
    return *made;
  }

  void watch_blames(const BlameWatcher& watcher) override { watcher_ = &watcher; }
  void receive(Round /*sent*/, Envelope&& envelope) override { received_ = std::move(envelope); }
  [[nodiscard]] const AsyncSeat* seat_for(const Envelope& envelope) const override;
  void step(Round now, Outbox& outbox) override;
  [[nodiscard]] Round wake() const override { return never; }

 private:
  friend class Channel;
  Task<> play(Channel me, Role role);
  void dispatch(const Envelope& envelope);

  PartyId id_;
  const Field* field_;
  Tape* tape_;
  Tape* coin_tape_;
  Program program_;
  Directory directory_;
  Outbox* outbox_ = nullptr;
  // This work counts for the stage of the next message that is sent, or else of the one being
  // handled.
  Work work_{id_, *field_};
  BlameLog blames_;
  const BlameWatcher* watcher_ = nullptr;
  std::optional<Envelope> received_;
  std::vector<std::shared_ptr<void>> objects_;
  // An ended seat stays as null, so that a late message does not start it again.
  HashMap<Address, std::unique_ptr<AsyncSeat>, Address::Hash> seats_;
  std::vector<Address> ended_;
};

}  // namespace qmpc
