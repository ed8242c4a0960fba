#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "properties/blocks/checks.hpp"
#include "spec/functionalities/ba.hpp"

namespace qmpc {
namespace {

constexpr std::size_t all_seats = 4;
constexpr std::size_t utterances = 5;  // Towards one honest seat in one round.
constexpr std::size_t joint_choices = utterances * utterances * utterances;  // Towards all three.

Payload bit(std::uint32_t value) { return value < 2 ? encode(Relay{{}, {value}}) : Payload(); }

using States = std::array<Bytes, all_seats>;

// The real BA, with its state where the search can read it.
class OpenStates final : public Toolbox {
 public:
  Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                std::vector<Payload> inputs) override {
    PhaseKingState& state = states_.at(me.id().value()) = {std::move(inputs), {}, {}};
    co_await phase_king(me, committee, state);
    co_return state.values;
  }

  [[nodiscard]] bool has_real_ba() const override { return false; }

  [[nodiscard]] States snapshot() const {
    States all;
    for (std::size_t s = 0; s < all_seats; ++s) {
      const auto& [values, votes, firm, stopped] = states_.at(s);
      all.at(s).push_back(stopped ? 1 : 0);
      for (const Payload& part : {encode(Echo{values}), encode(Votes{votes}),
                                  encode(Votes{{firm.begin(), firm.end()}})}) {
        all.at(s).insert(all.at(s).end(), part.skeleton().begin(), part.skeleton().end());
      }
    }
    return all;
  }

 private:
  std::array<PhaseKingState, all_seats> states_;
};

class BroadcastSearch {
 public:
  BroadcastSearch(std::size_t f, std::size_t corrupt, std::size_t sender, std::uint32_t input)
      : committee_{all_seats, f}, corrupt_(corrupt), senders_{SeatId(sender)}, input_(input) {}

  void explore(Exploration& total) {
    Frontier frontier{{{}, {{}, 1}}};
    for (Round round = 0; round < broadcast_rounds(OpenStates(), committee_) && !total.violation;
         ++round) {
      Frontier next;
      for (const auto& [states, reached] : frontier) extend(reached, next, total);
      frontier = std::move(next);
      total.states += frontier.size();
    }
    for (const auto& [states, reached] : frontier) total.strategies += reached.ways;
  }

 private:
  struct Reached {
    std::vector<std::size_t> path;
    double ways = 0;
  };
  using Frontier = std::map<States, Reached>;

  // A seat's next state depends only on what it is told itself. So one run tries an utterance on
  // all three, and each mix of the outcomes is run when it is new.
  void extend(const Reached& reached, Frontier& next, Exploration& total) const {
    const std::size_t options = has_voice(reached.path.size()) ? utterances : 1;
    std::vector<std::size_t> path = reached.path;
    path.push_back(0);
    std::vector<States> outcomes;
    for (std::size_t option = 0; option < options; ++option) {
      path.back() = option * (1 + utterances + utterances * utterances);
      outcomes.push_back(run(path, total));
    }
    for (path.back() = 0; path.back() < (options == 1 ? 1 : joint_choices); ++path.back()) {
      States mix = outcomes.front();
      for (std::size_t k = 1, rest = path.back(); k < all_seats; ++k, rest /= utterances) {
        const std::size_t seat = (corrupt_ + k) % all_seats;
        mix.at(seat) = outcomes[rest % utterances].at(seat);
      }
      const auto [entry, fresh] = next.try_emplace(mix, path);
      if (fresh) ensure(run(path, total) == mix, "seats take their next states independently");
      entry->second.ways += reached.ways;
    }
  }

  // Honest seats listen only to the sender in the first round, and only to the king in his.
  [[nodiscard]] bool has_voice(Round round) const {
    if (round == 0) return senders_.front() == SeatId(corrupt_);
    return round < 5 || round % 3 != 2 || (round - 5) / 3 == corrupt_;
  }

  static Payload utterance(Round round, std::uint32_t option) {
    if (option == utterances - 1) return {};
    if (option == utterances - 2) return encode(Relay{});
    if (round == 0) return encode(Announcement{bit(option)});
    return round < 3 ? encode(Echo{{bit(option)}}) : encode(Votes{{option}});
  }

  Task<> play(Seat& me, Toolbox& tools, std::vector<Payload>& delivered) const {
    const Topic topic{tag_of<Relay>, 0, 3};
    const auto values = co_await broadcast(me, tools, committee_, senders_, bit(input_), topic);
    delivered.push_back(values.front());
  }

  // Plays these choices and then falls silent. Gives the state that the last choice leads to.
  States run(const std::vector<std::size_t>& path, Exploration& total) const {
    OpenStates tools;
    std::optional<States> state;
    std::vector<Payload> delivered;
    ScriptedRun(field_, all_seats, {PartyId(corrupt_ + 1)},
                [&](Round now, auto /*seen*/, auto& out) {
                  if (now == path.size()) state = tools.snapshot();
                  for (std::size_t k = 1, rest = now < path.size() ? path[now] : joint_choices - 1;
                       k < all_seats; ++k, rest /= utterances) {
                    out.push_back(ScriptedRun::message(
                        corrupt_, (corrupt_ + k) % all_seats,
                        utterance(now, static_cast<std::uint32_t>(rest % utterances))));
                  }
                })
        .run([&](Seat& me) { return play(me, tools, delivered); });
    ++total.runs;
    const Payload due =
        spec::broadcast(senders_.front() != SeatId(corrupt_), bit(input_), delivered.front());
    if (delivered != std::vector<Payload>(all_seats - 1, due)) {
      total.violation =
          fmt::format("seat {} is corrupt and seat {} sends; the choices {} spoil the delivery",
                      corrupt_, senders_.front().value(), fmt::join(path, " "));
    }
    return state.value_or(tools.snapshot());
  }

  Field field_{5};
  Committee committee_;
  std::size_t corrupt_;
  std::vector<SeatId> senders_;
  std::uint32_t input_;
};

// Runs the real broadcast among four seats against every choice of one corrupt seat: each seat,
// each sender, and in each round, to each honest seat, any value of {0, 1, none}, an invalid
// message or silence. Runs are merged when all honest seats are in the same state. Controls pass an
// f other than 1.
Exploration explore_broadcast(std::size_t f = 1) {
  Exploration total;
  for (std::size_t corrupt = 0; corrupt < all_seats; ++corrupt) {
    for (std::size_t sender = 0; sender < all_seats; ++sender) {
      for (std::uint32_t input = 0; input < (sender == corrupt ? 1U : 2U); ++input) {
        BroadcastSearch(f, corrupt, sender, input).explore(total);
      }
    }
  }
  return total;
}

Finding broadcast_search(const Effort& effort) {
  const Exploration sound = explore_broadcast();
  Finding finding{Evidence::exhaustive, true, {}, sound.runs};
  finding.require(!sound.violation, sound.violation.value_or(""));
  finding.conclude(fmt::format("q = 4 on bits: {:.2g} strategies of one corrupt seat, in {} states",
                               sound.strategies, sound.states));
  if (effort.hurried) return finding;
  for (const std::size_t f : {0U, 2U}) {
    const auto violation = explore_broadcast(f).violation;
    finding.controls.push_back(
        {fmt::format("thresholds for f = {}", f), violation.has_value(), violation.value_or("")});
  }
  return finding;
}

}  // namespace

const Check broadcast_search_check{"broadcast-search", broadcast_search};

}  // namespace qmpc
