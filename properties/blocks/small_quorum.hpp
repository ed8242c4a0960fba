#pragma once

#include <bitset>
#include <stdexcept>

#include "impl/blocks/messages.hpp"
#include "impl/paper/sync/toolbox.hpp"
#include "impl/runtime/net/party.hpp"
#include "properties/engine/statement.hpp"
#include "properties/views/listed_tape.hpp"

// Four seats and a guest over F_5, for the searches of docs/searches.md.
namespace qmpc::small_quorum {

inline constexpr Committee four_seats{4, 1};
inline constexpr std::size_t guest_seat = 4;
using SeatSet = std::bitset<5>;

constexpr std::size_t five_to(std::size_t n) { return n == 0 ? 1 : 5 * five_to(n - 1); }

// The vector of this length that has this number, lowest digit first.
inline Values digits(std::size_t number, std::size_t length) {
  Values values(length);
  for (Element& value : values) value = {std::exchange(number, number / 5) % 5};
  return values;
}

template <class T>
std::vector<std::vector<T>> lists_of(const std::vector<T>& entries, std::size_t longest) {
  std::vector<std::vector<T>> lists(1);
  for (std::size_t k = 0; lists[k].size() < longest; ++k) {
    for (const T& entry : entries) {
      std::vector<T> longer = lists[k];
      longer.push_back(entry);
      lists.push_back(std::move(longer));
    }
  }
  return lists;
}

// In place of this message: silence, another type, a byte too many, and a value outside the field.
inline std::vector<Payload> garbled(const Payload& message) {
  Bytes longer(message.skeleton().begin(), message.skeleton().end());
  longer.push_back(0);
  const Values outside(std::max<std::size_t>(message.elements().size(), 1), Element{5});
  return {{},
          encode(Relay{}),
          {message.tag(), message.elements(), longer},
          {message.tag(), outside, message.skeleton()}};
}

inline void append(Bytes& key, const Payload& payload) {
  const Bytes bytes = payload.to_bytes();
  key.push_back(static_cast<std::uint8_t>(bytes.size()));
  key.insert(key.end(), bytes.begin(), bytes.end());
}

// Broadcast is ideal if scripts announce the same to all, and BA hands back its inputs.
class IdealBroadcast : public Toolbox {
 public:
  Task<std::vector<Payload>> ba(Seat& /*me*/, const Committee& /*committee*/,
                                std::vector<Payload> inputs) override {
    co_return inputs;
  }
  [[nodiscard]] Round ba_rounds(const Committee& /*committee*/) const override { return 0; }
  [[nodiscard]] bool has_real_ba() const override { return false; }
};

struct Sent {
  Round round = 0;
  std::size_t from = 0;
  std::size_t to = 0;
  Payload payload;
  friend bool operator==(const Sent&, const Sent&) = default;
};

// What the honest seats did in one run.
struct Record {
  std::vector<Sent> traffic;
  bool orderly = true;  // All finished, and none blamed an honest seat.
  SeatSet blaming;      // Those that would stop listening, which the adversary could notice.

  [[nodiscard]] Payload said(Round round, std::size_t from) const {
    const auto found = std::ranges::find_if(
        traffic, [&](const Sent& sent) { return sent.round == round && sent.from == from; });
    return found == traffic.end() ? Payload() : found->payload;
  }
  [[nodiscard]] std::vector<Sent> view_of(std::size_t seat) const {
    std::vector<Sent> view;
    std::ranges::copy_if(traffic, std::back_inserter(view),
                         [&](const Sent& sent) { return sent.to == seat; });
    return view;
  }
};

// How a control changes the messages of the honest seats.
using Spoil = std::function<Payload(const Sent&)>;

// Unlike ScriptedRun, it gives each seat a listed tape, and keeps all the honest traffic.
class Lockstep final : private Outbox {
 public:
  using Tapes = std::array<Values, 5>;
  using Script = std::function<Payload(Round, std::size_t from, std::size_t to, const Record&)>;

  Lockstep(const Field& field, std::size_t seats, SeatSet corrupt, Spoil spoil)
      : field_(&field), roster_(everybody(seats)), corrupt_(corrupt), spoil_(std::move(spoil)) {}

  Record run(const Party::Role& role, const Script& script, const Tapes& listed = {}) {
    const auto program = [&](Party& party) { return sit(party, role); };
    std::array<std::optional<ListedTape>, 5> tapes;
    Parties parties;
    for (std::size_t s = 0; s < roster_.size(); ++s) {
      if (corrupt_[s]) continue;
      parties[s]
          .emplace(roster_[s], *field_, tapes[s].emplace(listed[s]), program)
          .hear_the_blamed();
    }
    const auto finished = [](const auto& party) { return !party || party->finished(); };
    record_.traffic.reserve(64);
    for (now_ = 0; now_ < most_rounds && !std::ranges::all_of(parties, finished); ++now_)
      play_round(parties, script);
    record_.orderly = std::ranges::all_of(parties, finished);
    for (std::size_t s = 0; s < roster_.size(); ++s) {
      if (corrupt_[s]) continue;
      for (const Blame& blame : parties[s]->blames())
        record_.orderly = record_.orderly && corrupt_[blame.culprit.value() - 1];
      record_.blaming[s] = !parties[s]->blames().empty();
    }
    return std::exchange(record_, {});
  }

 private:
  using Parties = std::array<std::optional<Party>, 5>;
  static constexpr Round most_rounds = 8;

  Task<> sit(Party& party, const Party::Role& role) const {
    party.join({}, roster_, SeatId(party.id().value() - 1), role);
    co_return;
  }
  void play_round(Parties& parties, const Script& script) {
    const auto deliver = [&](std::size_t from, std::size_t to, const Payload& payload) {
      if (!parties[to] || payload.empty()) return;
      parties[to]->receive(now_,
                           {roster_[from], roster_[to], {}, SeatId(from), SeatId(to), payload});
    };
    const std::size_t earlier = record_.traffic.size();
    for (auto& party : parties) {
      if (party) party->step(now_, *this);
    }
    for (const Sent& sent : std::span(record_.traffic).subspan(earlier))
      deliver(sent.from, sent.to, sent.payload);
    for (std::size_t from = 0; from < roster_.size(); ++from) {
      for (std::size_t to = 0; corrupt_[from] && to < roster_.size(); ++to) {
        if (!corrupt_[to]) deliver(from, to, script(now_, from, to, record_));
      }
    }
  }
  void post(Envelope&& envelope, const Origin& /*origin*/) override {
    Sent sent{now_, envelope.sender.value(), envelope.receiver.value(),
              std::move(envelope.payload)};
    if (spoil_) sent.payload = spoil_(sent);
    record_.traffic.push_back(std::move(sent));
  }

  const Field* field_;
  Roster roster_;
  SeatSet corrupt_;
  Spoil spoil_;
  Round now_ = 0;
  Record record_;
};

// A seat outside any run, on which to call the shipped functions.
struct IdleSeat {
  IdleSeat(const Field& field, std::size_t id)
      : party(PartyId(id + 1), field, tape, [](Party& /*party*/) { return Task<>(); }),
        seat(party, {}, everybody(5), SeatId(id)) {}

  Values listed;
  ListedTape tape{listed};
  Party party;
  Seat seat;
};

// A search ends at its first violation. A control counts only one of the property that it breaks.
struct Judge {
  struct Violation : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  std::string_view sought{};
  std::size_t runs = 0;

  void require(bool holds, std::string_view property, const auto& where) const {
    if (!holds && (sought.empty() || sought == property))
      throw Violation(std::string(property) + " fails: " + where());
  }
  // Empty if there is none.
  std::string violation_in(const auto& search) {
    try {
      search(*this);
    } catch (const Violation& violation) {
      return violation.what();
    }
    return {};
  }
  static Control control(std::string name, std::string_view broken, const auto& search) {
    const std::string how = Judge{broken}.violation_in(search);
    return {std::move(name), !how.empty(), how};
  }
};

}  // namespace qmpc::small_quorum
