#pragma once

#include <memory>

#include <boost/container/small_vector.hpp>

#include "impl/runtime/algebra/tape.hpp"
#include "impl/runtime/net/blame.hpp"
#include "impl/runtime/net/future.hpp"
#include "impl/runtime/net/message.hpp"
#include "impl/runtime/net/process.hpp"
#include "impl/runtime/net/task.hpp"

namespace qmpc {

struct AsyncSeat;
class Hold;

// The "upon receiving" half of an asynchronous protocol. It has a fixed place for each message that
// a seat may send it, and so bounded memory.
class Handler {
 public:
  virtual ~Handler() { deafened += listens_ ? 1 : 0; }
  // `from` is authentic, and may be any seat of the instance or the trusted party's.
  virtual void handle(SeatId from, const Payload& payload) = 0;

  // How many listening handlers this thread has destroyed. One must outlive its seat's last
  // message, and by this count a user's that does not is noticed before it is called.
  static inline thread_local std::size_t deafened = 0;

 private:
  friend class Channel;
  bool listens_ = false;
};

// One subprotocol at one seat of an asynchronous instance: all that protocol code can touch.
// A message to a channel that nobody listens on is dropped. So a protocol makes all its
// subprotocols before it first waits, or else puts them behind a Hold.
class Channel {
 public:
  explicit Channel(AsyncSeat& seat) : seat_(&seat) {}

  [[nodiscard]] static std::uint64_t child_of(std::uint64_t channel, std::size_t label);
  [[nodiscard]] Channel child(std::size_t label) const;
  // The same channel, where it and its children send through the hold.
  [[nodiscard]] Channel behind(Hold& hold) const;
  // Coins, and other steps that hide nothing for good, draw from a tape of their own. Views can
  // then be compared for each run of those.
  [[nodiscard]] Channel for_coin() const;
  // The same channel with labels for its messages; see Origin.
  [[nodiscard]] Channel among(const Committee& committee) const;
  [[nodiscard]] Channel labelled(Purpose purpose) const;
  [[nodiscard]] Channel about(std::uint32_t topic) const;
  [[nodiscard]] Channel as_agreement() const;

  [[nodiscard]] SeatId id() const;
  [[nodiscard]] Element point() const { return point_of(id()); }
  [[nodiscard]] InstanceId instance() const;
  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] const std::shared_ptr<const Roster>& roster() const;
  [[nodiscard]] SeatId trusted_seat() const { return SeatId(roster()->size()); }
  [[nodiscard]] const Field& field() const;
  [[nodiscard]] Tape& tape() const;

  // The object, and the task, last until the seat ends.
  template <class T, class... Arguments>
  [[nodiscard]] T& make(Arguments&&... arguments) const {
    auto made = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    keep(made);
    return *made;
  }
  void spawn(Task<> task) const { make<Task<>>(std::move(task)).start(); }

  void listen(Handler& handler) const;
  void send(SeatRange to, const Payload& payload) const;
  void send(SeatId to, const Payload& payload) const { send(SeatRange{to.value(), 1}, payload); }
  void send(auto to, const auto& message) const
    requires(!std::convertible_to<decltype(message), Payload>)
  {
    send(to, encode(message));
  }

  // The payload as a T that passes `valid`. Anything else is held against its sender.
  template <class T, class Valid = AnyMessage>
  [[nodiscard]] std::optional<T> parse(SeatId from, const Payload& payload,
                                       Valid valid = {}) const {
    std::optional<T> message = decode<T>(field(), payload);
    if (message && valid(*message)) return message;
    blame(from, Offence::malformed);
    return std::nullopt;
  }
  void blame(SeatId culprit, Offence offence) const;
  // A common coin calls this once it is open. A corrupt seat's call tells the scheduler.
  void saw_coin(bool coin) const;
  // For local work that takes more than a pass over a message or a roster; see Cost.
  void spend(std::uint64_t steps) const;

 private:
  void keep(std::shared_ptr<void> object) const;

  AsyncSeat* seat_;
  std::uint64_t number_ = 1;
  Hold* hold_ = nullptr;
  Committee committee_;
  std::uint32_t topic_ = 0;
  Purpose purpose_ = Purpose::other;
  bool coin_tape_ = false;
  std::uint64_t agreement_ = 0;
};

// Keeps a seat's own messages back until their receiver says that it listens. Receivers then never
// have to store messages for rounds that they have not reached.
class Hold {
 public:
  explicit Hold(std::size_t seats) : released_(seats), waiting_(seats) {}
  void release(SeatId to);

 private:
  friend class Channel;
  std::vector<bool> released_;
  std::vector<std::vector<std::pair<Channel, Payload>>> waiting_;
};

// Which seats have been counted, so that none counts twice.
class Voters {
 public:
  explicit Voters(std::size_t seats)
      : seats_(static_cast<std::uint32_t>(seats)),
        later_(seats > 64 ? std::make_unique<std::vector<bool>>(seats) : nullptr) {}

  // False for a repeat, and for a seat that has no vote.
  bool add(SeatId seat) {
    const std::size_t s = seat.value();
    if (s >= seats_ || contains(seat)) return false;
    if (s < 64) {
      first_ |= std::uint64_t{1} << s;
    } else {
      (*later_)[s] = true;
    }
    ++count_;
    return true;
  }
  [[nodiscard]] bool contains(SeatId seat) const {
    const std::size_t s = seat.value();
    return s < 64 ? (first_ >> s) % 2 == 1 : (*later_)[s];
  }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  std::uint32_t seats_;
  std::uint32_t count_ = 0;
  std::uint64_t first_ = 0;
  std::unique_ptr<std::vector<bool>> later_;
};

// The first payload of each seat, grouped by content.
class Tally {
 public:
  explicit Tally(std::size_t seats) : voters_(seats) {}
  // How many seats have now sent this payload; 0 if the seat had no vote left.
  std::size_t add(SeatId seat, const Payload& payload);

 private:
  Voters voters_;
  boost::container::small_vector<std::pair<Payload, std::size_t>, 1> groups_;
};

}  // namespace qmpc
