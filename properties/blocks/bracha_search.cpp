#include <map>
#include <set>

#include "impl/blocks/async/reliable_broadcast.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

// Seat 0 is the corrupt sender. A letter is one message that an honest seat may get: its bit, its
// kind (announcement, echo, ready) and its sender.
struct Letter {
  std::size_t code;
  [[nodiscard]] std::uint32_t bit() const { return code % 2; }
  [[nodiscard]] std::size_t kind() const { return code / 2 % 3; }
  [[nodiscard]] std::size_t sender() const { return code / 6; }
};
constexpr std::size_t letters = 24;
using Letters = std::uint32_t;  // A set of them.

// An honest seat's outputs use the same six codes, with a delivery in place of the announcement.
using Actions = std::uint32_t;
constexpr Actions deliveries = 0b11;

Payload letter_payload(Letter letter) {
  const Payload value = encode(Relay{{}, {letter.bit()}});
  return std::array{encode(Announcement{value}), encode(BrachaEcho{value}),
                    encode(BrachaReady{value})}
      .at(letter.kind());
}

// One honest seat as an automaton, found by running the real handler. Two histories are merged when
// they have the same letters and led to the same actions.
class SeatAutomaton final : private Outbox {
 public:
  struct State {
    Letters received = 0;
    Actions actions = 0;
    friend auto operator<=>(const State&, const State&) = default;
  };
  SeatAutomaton(std::size_t seat, std::size_t f) : seat_(seat), committee_{4, f} {
    for (std::size_t code = 0; code < letters; ++code) payloads_.push_back(letter_payload({code}));
  }

  State after(State state, Letter letter) {
    const auto [found, fresh] = steps_.try_emplace({state, letter.code});
    if (fresh) {
      std::vector<Letter> history = histories_[state];
      history.push_back(letter);
      found->second = {state.received | (1U << letter.code), run(history)};
      histories_.try_emplace(found->second, history);
    }
    return found->second;
  }
  [[nodiscard]] std::size_t runs() const { return steps_.size(); }

 private:
  Actions run(const std::vector<Letter>& history) {
    actions_ = 0;
    AsyncToolbox tools;
    AsyncParty party(PartyId(seat_ + 1), field_, tape_, tape_, [&](AsyncParty& p) {
      AsyncBroadcast& rbc = tools.broadcast(p.settle({}, roster_, SeatId(seat_)), committee_,
                                            SeatId(0), {tag_of<Relay>, 0, 3});
      rbc.delivered.then([this, &rbc] {
        actions_ |= 1U << decode<Relay>(field_, rbc.delivered.get()).value().numbers[0];
      });
    });
    for (const Letter letter : history) {
      party.receive(0, {PartyId(letter.sender() + 1),
                        party.id(),
                        {},
                        SeatId(letter.sender()),
                        SeatId(seat_),
                        payloads_[letter.code],
                        1});
      party.step(0, *this);
    }
    return actions_;
  }
  void post(Envelope&& envelope, const Origin& /*origin*/) override {
    actions_ |= 1U << static_cast<unsigned>(std::ranges::find(payloads_, envelope.payload) -
                                            payloads_.begin());
  }

  std::size_t seat_;
  Committee committee_;
  Field field_{5};
  SeededTape tape_{field_, Stream(1, "unused")};
  std::shared_ptr<const Roster> roster_ = std::make_shared<Roster>(everybody(4));
  std::vector<Payload> payloads_;
  Actions actions_ = 0;
  std::map<State, std::vector<Letter>> histories_;
  std::map<std::pair<State, std::size_t>, State> steps_;
};

// A message that has been sent can arrive at any later time. So, for a given order of the honest
// seats' actions, the states that they can be in are a product of three sets, and only that order
// has to be searched.
class BrachaSearch {
 public:
  using States = std::set<SeatAutomaton::State>;
  using Node = std::array<States, 3>;

  explicit BrachaSearch(std::size_t f)
      : seats_{SeatAutomaton(1, f), SeatAutomaton(2, f), SeatAutomaton(3, f)} {}

  void visit(Node node) {
    Letters sent = 0;
    for (std::size_t k = 0; k < 3; ++k)
      sent |= (node.at(k).begin()->actions & ~deliveries) << (6 * (k + 1));
    std::array<std::map<Actions, States>, 3> moves;
    for (std::size_t k = 0; k < 3; ++k) moves.at(k) = close(seats_.at(k), node.at(k), sent);
    if (result.violation || !seen_.insert(node).second) return;
    result.states += node[0].size() + node[1].size() + node[2].size();
    result.strategies += real(node[0].size() * node[1].size() * node[2].size());
    judge(node, sent);
    for (std::size_t k = 0; k < 3; ++k) {
      for (const auto& [actions, states] : moves.at(k)) {
        Node next = node;
        next.at(k) = states;
        visit(next);
      }
    }
    result.runs = seats_[0].runs() + seats_[1].runs() + seats_[2].runs();
  }
  Exploration result;

 private:
  // Adds the states that the seat can reach without acting, and gives those in which it just has.
  static std::map<Actions, States> close(SeatAutomaton& seat, States& states, Letters sent) {
    constexpr Letters from_the_sender = 0b111111;
    std::map<Actions, States> moves;
    std::vector<SeatAutomaton::State> todo(states.begin(), states.end());
    while (!todo.empty()) {
      const SeatAutomaton::State state = todo.back();
      todo.pop_back();
      for (std::size_t code = 0; code < letters; ++code) {
        // A second letter of one kind from the sender is dropped unread.
        if (((sent | from_the_sender) >> code) % 2 == 0 ||
            (state.received >> (code - code % 2)) % 4 != 0)
          continue;
        const SeatAutomaton::State next = seat.after(state, {code});
        if (next.actions != state.actions) {
          moves[next.actions].insert(next);
        } else if (states.insert(next).second) {
          todo.push_back(next);
        }
      }
    }
    return moves;
  }

  void judge(const Node& node, Letters sent) {
    std::set<Actions> delivered;
    bool can_rest = true;
    for (const States& states : node) {
      delivered.insert(states.begin()->actions & deliveries);
      can_rest = can_rest && std::ranges::any_of(states, [&](const auto& state) {
                   return (state.received & sent) == sent;
                 });
    }
    if (delivered.contains(1) && delivered.contains(2))
      result.violation = "two honest seats deliver different bits";
    if (can_rest && delivered.size() > 1 && !result.violation)
      result.violation = "the network goes quiet with only some seats having delivered";
  }

  std::array<SeatAutomaton, 3> seats_;
  std::set<Node> seen_;
};

// Runs the real reliable broadcast among four seats through every schedule, with a corrupt sender
// that may send each honest seat any bit in each kind of message, or nothing.
Exploration explore_reliable_broadcast(std::size_t f = 1) {
  BrachaSearch search(f);
  const BrachaSearch::States start{{}};
  search.visit({start, start, start});
  return search.result;
}

Finding bracha_search(const Effort& /*effort*/) {
  const Exploration sound = explore_reliable_broadcast();
  Finding finding{Evidence::exhaustive, true, {}, sound.runs};
  finding.require(!sound.violation, sound.violation.value_or(""));
  finding.conclude(fmt::format(
      "q = 4 on bits, with a corrupt sender: every schedule, through up to {:.2g} joint states",
      sound.strategies));
  const auto violation = explore_reliable_broadcast(0).violation;
  finding.controls.push_back(
      {"thresholds for f = 0", violation.has_value(), violation.value_or("")});
  return finding;
}

}  // namespace

const Check bracha_search_check{"bracha-search", bracha_search};

}  // namespace qmpc
