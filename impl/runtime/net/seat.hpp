#pragma once

#include <coroutine>
#include <optional>

#include <boost/container/small_vector.hpp>

#include "impl/runtime/algebra/tape.hpp"
#include "impl/runtime/net/blame.hpp"
#include "impl/runtime/net/message.hpp"
#include "impl/runtime/net/process.hpp"
#include "impl/runtime/net/task.hpp"
#include "spec/error.hpp"

namespace qmpc {

class Party;

// A longer message counts as not sent, unless the step that is due allows it.
inline constexpr std::size_t max_message_bytes = std::size_t{1} << 26U;

// One party in one seat of one synchronous instance: all that protocol code can touch.
// It keeps the first message of each round from each seat, and only for the round after.
class Seat {
 public:
  Seat(Party& party, InstanceId instance, Roster roster, SeatId id);
  // With a roster that outlives it, and that many can share.
  Seat(Party& party, InstanceId instance, const Roster* roster, SeatId id);
  Seat(const Seat&) = delete;
  Seat& operator=(const Seat&) = delete;
  Seat(Seat&&) = default;
  Seat& operator=(Seat&&) = default;
  ~Seat() = default;

  [[nodiscard]] SeatId id() const { return id_; }
  [[nodiscard]] Element point() const { return point_of(id_); }
  [[nodiscard]] InstanceId instance() const { return instance_; }
  [[nodiscard]] const Roster& roster() const {
    return shared_roster_ == nullptr ? own_roster_ : *shared_roster_;
  }
  [[nodiscard]] SeatId trusted_seat() const { return SeatId(origin_.roster.size()); }
  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] Tape& tape() const;
  [[nodiscard]] Round now() const { return *now_; }

  // Goes on to the next step of a protocol, which is an instance of its own: the seat's labels and
  // blames start afresh. A subprotocol that is run by itself stays one instance.
  void enter(Stage step);

  // Labels the messages that follow.
  void label(const Committee& committee) { origin_.committee = committee; }
  void label(Purpose purpose) { origin_.purpose = purpose; }
  void label(std::uint32_t topic, std::span<const Dealer> dealers) {
    origin_.topic = topic;
    origin_.dealers = dealers;
  }

  // Raises the limit on message size, before a step in which an attack can make honest messages
  // this long. The size is public.
  void allow(std::size_t bytes) { limit_ = std::max(limit_, bytes); }
  void send(SeatRange to, const Payload& payload);
  void send(SeatId to, const Payload& payload) { send(SeatRange{to.value(), 1}, payload); }
  void send(auto to, const auto& message)
    requires(!std::convertible_to<decltype(message), Payload>)
  {
    send(to, encode(message));
  }

  // For a message that many seats are likely to send alike. Gives an equal payload, perhaps in
  // shared memory.
  [[nodiscard]] Payload pooled(Payload payload) const;

  struct Pause : std::suspend_always {
    const Seat* seat;
    Round round;
    std::source_location place;
    [[nodiscard]] bool await_ready() const {
      ensure(round >= seat->now(), "a seat waits for no round that has passed");
      return round == seat->now();
    }
    template <class Promise>
    void await_suspend(std::coroutine_handle<Promise> paused) const {
      paused.promise().pauses_at(place);
      seat->resume_at(round, paused, paused.promise());
    }
  };
  [[nodiscard]] Pause until(Round round,
                            std::source_location place = std::source_location::current()) const {
    return {{}, this, round, place};
  }
  [[nodiscard]] Pause next_round(
      std::source_location place = std::source_location::current()) const {
    return until(now() + 1, place);
  }

  // What that seat sent in the round before this one; empty if nothing.
  [[nodiscard]] const Payload& heard(SeatId from) const {
    const bool fresh = from.value() < peers_.size() && peers_[from.value()].readable == now();
    return fresh ? peers_[from.value()].payload : nothing;
  }

  // The payload as a T that passes `valid`. Anything else is held against the seat that sent it.
  template <class T, class Valid = AnyMessage>
  std::optional<T> parse(SeatId from, const Payload& payload, Valid valid = {}) {
    std::optional<T> message = decode<T>(field(), payload);
    if (message && valid(*message)) return message;
    blame(from, payload.empty() ? Offence::silence : Offence::malformed);
    return std::nullopt;
  }
  template <class T, class Valid = AnyMessage>
  std::optional<T> expect(SeatId from, Valid valid = {}) {
    return parse<T>(from, heard(from), valid);
  }

  // The distinct payloads that these seats sent, in the order of their first senders.
  struct Group {
    const Payload* payload;
    std::size_t senders;
  };
  [[nodiscard]] boost::container::small_vector<Group, 4> groups(SeatRange from) const;

  // Calls count(message, senders) for each distinct valid T. Honest seats mostly say the same, so
  // this decodes far less than `expect` on each. A silent seat is taken to have sent `tacit`.
  template <Message T, class Valid, class Count>
  void tally(SeatRange from, const Payload& tacit, Valid valid, Count count) {
    for (const Group& group : groups(from)) {
      const Payload& meant = group.payload->empty() ? tacit : *group.payload;
      if (auto message = decode<T>(field(), meant); message && valid(*message)) {
        count(*message, group.senders);
      } else {
        blame_senders(from, *group.payload);
      }
    }
  }

  // Dispute control: this seat hears no more from the culprit, which could have been silent anyway.
  void blame(SeatId culprit, Offence offence);
  [[nodiscard]] bool ignores(SeatId seat) const {
    return seat.value() < muted_.size() && muted_[seat.value()];
  }
  void stop_blaming() { blames_ = false; }

 private:
  friend class Party;
  void resume_at(Round round, std::coroutine_handle<> paused, const Callers& callers) const;
  void deliver(Round sent, Envelope&& envelope);
  void foresee(SeatId sender) const;
  void blame_senders(SeatRange from, const Payload& invalid);
  [[nodiscard]] PartyId occupant(SeatId seat) const {
    return seat == trusted_seat() ? trusted_party : origin_.roster[seat.value()];
  }

  struct Peer {
    Payload payload;
    Round readable = never;
  };
  static const Payload nothing;

  Party* party_;
  const Field* field_;
  const Round* now_;
  InstanceId instance_;
  SeatId id_;
  bool blames_ = true;
  std::size_t limit_;
  std::vector<bool> muted_;  // Only as far as it has blamed seats.
  Roster own_roster_;
  const Roster* shared_roster_ = nullptr;
  std::vector<Peer> peers_;  // Only as far as seats have spoken, since many hear little.
  Origin origin_;
};

}  // namespace qmpc
