#pragma once

#include <functional>
#include <memory>

#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/seat.hpp"

namespace qmpc {

// Runs the coroutines of one party: a main program, and the seats that the program takes.
// A message for a seat that the party does not hold at that moment is dropped.
class Party final : public Process {
 public:
  using Program = std::function<Task<>(Party&)>;
  using Role = std::function<Task<>(Seat&)>;

  // The program starts in round 0.
  Party(PartyId id, const Field& field, Tape& tape, Program program);
  Party(const Party&) = delete;
  Party& operator=(const Party&) = delete;
  Party(Party&&) = delete;
  Party& operator=(Party&&) = delete;
  ~Party() override = default;

  [[nodiscard]] PartyId id() const { return id_; }
  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] Tape& tape() const { return *tape_; }
  [[nodiscard]] Round now() const { return now_; }

  // Starts playing a seat at once, beside all the others. The seat is freed when the role ends.
  void join(InstanceId instance, Roster roster, SeatId seat, Role role);
  // The same without a copy of the roster, which must outlive the seat.
  void join(InstanceId instance, const Roster* roster, SeatId seat, Role role);
  [[nodiscard]] bool holds(InstanceId instance, SeatId seat) const {
    return seats_.contains({instance, seat});
  }

  // For the main program. It resumes after all of that round's seats, and so sees their results.
  struct Pause : std::suspend_always {
    Party* party;
    Round round;
    [[nodiscard]] bool await_ready() const { return round <= party->now_; }
    void await_suspend(std::coroutine_handle<> paused) const {
      party->program_wake_ = round;
      party->program_paused_ = paused;
    }
  };
  [[nodiscard]] Pause until(Round round) { return {{}, this, round}; }
  // Resumes in the round in which the party's last seat ends.
  [[nodiscard]] Pause until_idle() { return until(playing_ == 0 ? now_ : never); }

  // Makes seats go on hearing those that they blame. Searches need that, and so does the adversary,
  // which may lie to its own copies of the honest code.
  void hear_the_blamed() { mutes_ = false; }

  // For checking at small sizes that each step allows what an attack can make it send.
  void limit_messages(std::size_t bytes) { limit_ = bytes; }
  // For comparing schedules: each seat then has its own tape, whenever it is played.
  void draw_from(std::function<Tape&(Address)> tapes) { tapes_ = std::move(tapes); }
  [[nodiscard]] const BlameLog& blames() const { return blames_; }
  [[nodiscard]] bool finished() const { return program_task_.done() && playing_ == 0; }

  void watch_blames(const BlameWatcher& watcher) override { watcher_ = &watcher; }
  void receive(Round sent, Envelope&& envelope) override;
  void receive_all(Round sent, std::span<Envelope> envelopes) override;
  void step(Round now, Outbox& outbox) override;
  [[nodiscard]] Round wake() const override;

 private:
  friend class Seat;
  struct Playing {
    Seat seat;
    Role role;
    Task<> task;
  };

  void take(Seat seat, Role role);
  Task<> play(Playing& playing);
  [[nodiscard]] Seat* receiver_of(const Envelope& envelope) const;
  // A seat's coroutine that waits for a round.
  struct Paused {
    std::coroutine_handle<> coroutine;
    const Seat* seat;
    Callers callers;
  };

  void schedule(Round round, Paused paused) {
    if (round == now_ + 1) {
      next_round_.push_back(paused);
    } else {
      schedule_later(round, paused);
    }
  }
  void schedule_later(Round round, Paused paused);

  PartyId id_;
  const Field* field_;
  Tape* tape_;
  std::function<Tape&(Address)> tapes_;
  Outbox* outbox_ = nullptr;
  Work work_{id_, *field_};
  Round now_ = 0;
  BlameLog blames_;
  const BlameWatcher* watcher_ = nullptr;
  bool mutes_ = true;
  std::size_t limit_ = max_message_bytes;

  Program program_;
  Task<> program_task_;
  Round program_wake_ = 0;
  std::coroutine_handle<> program_paused_;

  HashMap<Address, std::unique_ptr<Playing>, Address::Hash> seats_;
  std::size_t playing_ = 0;
  std::vector<Address> ended_;
  std::vector<Paused> due_;
  std::vector<Paused> next_round_;
  struct Sleepers {
    Round round;
    std::vector<Paused> paused;
  };
  std::vector<Sleepers> later_;  // By round; there are few.
  std::vector<std::vector<Paused>> spare_;
};

}  // namespace qmpc
