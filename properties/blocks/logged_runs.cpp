#include "properties/blocks/logged_runs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "adversaries/countdown.hpp"
#include "impl/blocks/async/one_step_aba.hpp"
#include "impl/blocks/async/reliable_broadcast.hpp"
#include "impl/paper/async/quorum_post.hpp"
#include "properties/engine/event_log.hpp"

namespace qmpc {
namespace {

using ModelWords = std::optional<std::string>;

// One seat of a logged run. Only an honest one writes to the log.
struct LoggedSeat {
  Channel me;
  Dice dice;  // A twin has other dice than its original.
  EventLog* log;

  void call(const std::string& words) const {
    if (log != nullptr) log->call(me.id().value(), words);
  }
  void output(const std::string& words) const {
    if (log != nullptr) log->output(words);
  }
  // Half the time at once, and otherwise when the scheduler has delivered a chain of messages.
  void sometime(std::size_t label, std::function<void()> act) const {
    Dice own = dice.at(label);
    if (own.percent(50)) {
      act();
    } else {
      me.make<Countdown>(me.child(1).child(label), own.below(12)).done.then(std::move(act));
    }
  }
};

// The protocol runs on child 0 of each seat's channel.
const std::uint64_t logged_channel = Channel::child_of(1, 0);

LoggedRun run_logged(const Scenario& scenario, const Roster& seats, const std::string& header,
                     const std::function<ModelWords(const Envelope&)>& words_of,
                     const std::function<void(const LoggedSeat&)>& play) {
  Conditions conditions = scenario.conditions;
  conditions.monitored = false;
  const auto holds = [&](PartyId party, SeatId seat) {
    return seat.value() < seats.size() && seats[seat.value()] == party;
  };
  EventLog log([&](const Envelope& e) -> std::optional<EventLog::Letter> {
    if (e.instance != InstanceId() || !holds(e.from, e.sender) || !holds(e.to, e.receiver))
      return std::nullopt;
    ModelWords words = words_of(e);
    if (!words) return std::nullopt;
    return EventLog::Letter{e.sender.value(), e.receiver.value(), std::move(*words)};
  });
  World world(conditions, {.wrap = [&](Process& party) -> Process& { return log.watch(party); }});
  const auto roster = std::make_shared<const Roster>(seats);
  const auto program = [&](AsyncParty& party) {
    for (const SeatId seat : SeatRange{0, seats.size()}) {
      if (!holds(party.id(), seat)) continue;
      play(party.make<LoggedSeat>(
          party.settle({}, roster, seat),
          Dice(conditions.seed).at(world.is_twin(party) ? 1 : 2).at(seat.value()),
          conditions.honest(party.id()) ? &log : nullptr));
    }
  };
  const RunReport report = world.run_async(program, scenario.quorum_size);
  std::vector<std::size_t> corrupt;
  for (std::size_t s = 0; s < seats.size(); ++s) {
    if (!conditions.honest(seats[s])) corrupt.push_back(s);
  }
  return {fmt::format("{}\n{}\n{}", header, fmt::join(corrupt, " "), log.text()),
          report.deviations.any()};
}

Committee committee_with(Slip slip, Committee committee) {
  if (slip == Slip::thresholds_of_a_smaller_f) --committee.f;
  return committee;
}

// Numbers stand for the payloads of a broadcast.
class BroadcastWords {
 public:
  static constexpr Topic topic{tag_of<Relay>, 2, 4};
  explicit BroadcastWords(std::uint64_t prime) : field_(prime) {}

  std::size_t number_of(const Payload& value, bool whole_vote = false) {
    return numbers_.try_emplace({whole_vote, value.to_bytes()}, numbers_.size()).first->second;
  }
  ModelWords operator()(const Envelope& e) {
    if (e.channel != logged_channel) return std::nullopt;
    if (e.payload.tag() == tag_of<BrachaEcho>) return vote<BrachaEcho>("echo", e.payload);
    if (e.payload.tag() == tag_of<BrachaReady>) return vote<BrachaReady>("ready", e.payload);
    const auto sent = decode<Announcement>(field_, e.payload);
    if (!sent || !topic.admits(sent->value)) return std::nullopt;
    return fmt::format("announcement {}", number_of(sent->value));
  }

 private:
  // Votes are counted unopened, so one that does not decode is a vote for a value of its own.
  template <Message T>
  ModelWords vote(const char* name, const Payload& payload) {
    if (!Topic{tag_of<T>, topic.elements, topic.numbers + 4}.admits(payload)) return std::nullopt;
    const auto opened = decode<T>(field_, payload);
    return fmt::format("{} {}", name, opened ? number_of(opened->value) : number_of(payload, true));
  }

  Field field_;
  std::map<std::pair<bool, Bytes>, std::size_t> numbers_;
};

// Tells the rounds of an ABA by their channels.
class AbaWords {
 public:
  AbaWords(std::uint64_t prime, bool one_step)
      : field_(prime), full_(one_step ? Channel::child_of(logged_channel, 0) : logged_channel) {
    for (std::size_t k = 0; k <= 2 * threshold::max_coins + 1; ++k) {
      crusaders_[Channel::child_of(Channel::child_of(full_, k - k % 2), k % 2)] = k;
      phases_[Channel::child_of(full_, k)] = k;
    }
  }

  [[nodiscard]] std::size_t phase_of(const Channel& coin) const {
    return phases_.at(coin.number());
  }
  ModelWords operator()(const Envelope& e) const {
    if (const auto crusader = crusaders_.find(e.channel); crusader != crusaders_.end()) {
      const auto ballot = decode<Ballot>(field_, e.payload);
      if (!ballot) return std::nullopt;
      return fmt::format("ballot {} {:d} {}", crusader->second, ballot->is_final, ballot->value);
    }
    if (e.channel != full_ && e.channel != logged_channel) return std::nullopt;
    const char* const whose = e.channel == full_ ? "" : "own ";
    if (const auto entered = decode<Entered>(field_, e.payload))
      return fmt::format("{}entered {}", whose, entered->phase);
    if (const auto decided = decode<Decided>(field_, e.payload))
      return fmt::format("{}decided {:d}", whose, decided->bit);
    const auto proposal = decode<Proposal>(field_, e.payload);
    if (!proposal || e.channel == full_) return std::nullopt;
    return fmt::format("proposal {:d}", proposal->bit);
  }

 private:
  Field field_;
  std::uint64_t full_;
  std::map<std::uint64_t, std::size_t> crusaders_;
  std::map<std::uint64_t, std::size_t> phases_;
};

// The model takes any coins. Private ones are cheap, and lead to more rounds than the real coin.
// They could go on for hundreds, so from the fourth round on all seats get the same bit.
class LoggedCoins final : public AsyncToolbox {
 public:
  LoggedCoins(const LoggedSeat& seat, const AbaWords& words, bool real, Slip slip)
      : seat_(&seat), words_(&words), real_(real), slip_(slip) {}

  Future<bool>& coin(const Channel& me, const Committee& committee) override {
    auto& given = me.make<Future<bool>>();
    const std::size_t phase = words_->phase_of(me);
    const auto give = [this, &given, phase](bool bit) {
      seat_->call(fmt::format("coin {} {:d}", phase, bit));
      given.set(bit != (slip_ == Slip::flipped_coins));
    };
    if (real_) {
      Future<bool>& tossed = AsyncToolbox::coin(me, committee);
      tossed.then([give, &tossed] { give(tossed.get()); });
    } else {
      const bool bit = (phase < 6 ? seat_->dice : Dice(0)).at(phase).at(0).percent(50);
      me.make<Countdown>(seat_->me.child(2).child(phase), 0).done.then([give, bit] { give(bit); });
    }
    return given;
  }

 private:
  const LoggedSeat* seat_;
  const AbaWords* words_;
  bool real_;
  Slip slip_;
};

template <class Agreement>
LoggedRun logged_aba(const Scenario& scenario, Slip slip, const char* name) {
  const Committee committee = scenario.committee();
  const AbaWords words(scenario.conditions.prime, std::same_as<Agreement, OneStepAba>);
  Dice dice(scenario.conditions.seed);
  const std::uint32_t ones = std::array{0U, 100U, 20U, 80U, 50U, 50U, 50U, 50U}.at(dice.below(8));
  const bool real_coins = committee.size <= 6 && dice.percent(25);
  return run_logged(
      scenario, scenario.quorums().front(),
      fmt::format("{}\t{} {}", name, committee.size, committee.f), std::cref(words),
      [&](const LoggedSeat& seat) {
        auto& coins = seat.me.make<LoggedCoins>(seat, words, real_coins, slip);
        auto& aba =
            seat.me.make<Agreement>(seat.me.child(0), coins, committee_with(slip, committee));
        aba.decision.then([&] { seat.output(aba.decision.get() ? "1" : "0"); });
        // Only the first of the two proposals may count.
        for (const std::size_t label : {0U, 1U}) {
          seat.sometime(label, [&seat, &aba, bit = seat.dice.at(label).at(1).percent(ones)] {
            seat.call(fmt::format("propose {:d}", bit));
            aba.propose(bit);
          });
        }
      });
}

std::string relay_words(const Values& values, const std::vector<std::uint32_t>& label,
                        const std::vector<std::uint32_t>& numbers) {
  std::string words = std::to_string(values.size());
  for (const Element value : values) words += fmt::format(" {}", value.residue);
  for (const auto* part : {&label, &numbers}) {
    for (const std::uint32_t number : *part) words += fmt::format(" {}", number);
  }
  return words;
}

// Some notes are past the limits, and in some a few members say something else, or nothing.
void tell_note(const LoggedSeat& seat, const QuorumPost& post, std::size_t n, Dice note, Dice own) {
  const auto upto = [&](std::size_t most) {
    return static_cast<std::uint32_t>(note.percent(6) ? most + 1 : note.below(most + 1));
  };
  const bool to_party = note.percent(25);
  const std::size_t to = note.below(n);
  const std::uint32_t kind = upto(1);
  const std::uint32_t index = to_party ? 0 : upto(2);
  Relay body{Values(upto(2), Element{1}), std::vector<std::uint32_t>(upto(2), 7)};
  const std::uint32_t dissent = note.percent(50) ? 0 : 8;
  if (own.percent(dissent)) return;
  if (own.percent(dissent)) body.values = {Element{2}};
  seat.call(fmt::format("{} {} {}", to_party ? "party" : "quorum", to,
                        relay_words(body.values, {kind, index}, body.numbers)));
  if (to_party) {
    post.tell(PartyId(to + 1), kind, body);
  } else {
    post.tell(QuorumId(to + 1), kind, index, body);
  }
}

}  // namespace

LoggedRun logged_broadcast(const Scenario& scenario, Slip slip) {
  const Committee committee = scenario.committee();
  Roster seats = scenario.quorums().front();
  seats.emplace_back(1);
  Dice dice(scenario.conditions.seed);
  const SeatId sender(dice.percent(40) ? committee.size : dice.below(committee.size));
  const bool eager = dice.percent(70);
  BroadcastWords words(scenario.conditions.prime);
  const auto play = [&](const LoggedSeat& seat) {
    const Channel me = seat.me.child(0);
    const Committee own = committee_with(slip, committee);
    auto& tools = me.make<AsyncToolbox>();
    AsyncBroadcast* broadcast = nullptr;
    if (eager) {
      broadcast = &tools.broadcast(me, own, sender, BroadcastWords::topic);
    } else {
      auto& slow = me.make<ReliableBroadcast>(me, own, sender, BroadcastWords::topic);
      slow.proposal.then([&seat, &slow] {
        seat.sometime(1, [&seat, &slow] {
          seat.call("endorse");
          slow.endorse();
        });
      });
      broadcast = &slow;
    }
    broadcast->delivered.then([&seat, &words, broadcast] {
      seat.output(std::to_string(words.number_of(broadcast->delivered.get())));
    });
    if (me.id() != sender) return;
    seat.sometime(0, [&seat, &words, broadcast] {
      const auto number = static_cast<std::uint32_t>(seat.dice.at(2).word());
      const Payload value = encode(Relay{Values(2), {number, number}});
      seat.call(fmt::format("announce {}", words.number_of(value)));
      broadcast->announce(value);
    });
  };
  return run_logged(
      scenario, seats,
      fmt::format("broadcast\t{} {} {} {:d}", committee.size, committee.f, sender.value(), eager),
      std::ref(words), play);
}

LoggedRun logged_full_aba(const Scenario& scenario, Slip slip) {
  return logged_aba<Aba>(scenario, slip, "full-aba");
}

LoggedRun logged_one_step_aba(const Scenario& scenario, Slip slip) {
  return logged_aba<OneStepAba>(scenario, slip, "one-step-aba");
}

LoggedRun logged_post(const Scenario& scenario, Slip slip) {
  const std::size_t n = scenario.conditions.n;
  const std::size_t q = scenario.quorum_size;
  Roster seats;
  for (const Roster& quorum : scenario.quorums())
    seats.insert(seats.end(), quorum.begin(), quorum.end());
  for (std::size_t i = 1; i <= n; ++i) seats.emplace_back(i);
  const Field field(scenario.conditions.prime);
  const auto words = [&](const Envelope& e) -> ModelWords {
    const auto relay = decode<Relay>(field, e.payload);
    if (!relay || e.channel != logged_channel) return std::nullopt;
    return relay_words(relay->values, {}, relay->numbers);
  };
  const QuorumPost::Limits limits{2, 2, 2, 2};
  const auto play = [&](const LoggedSeat& seat) {
    QuorumPost::Limits own = limits;
    if (slip == Slip::lax_limits) ++own.values;
    const auto& post = seat.me.make<QuorumPost>(
        seat.me.child(0), scenario.committee(), own, [&seat](const QuorumPost::Note& note) {
          seat.output(fmt::format(
              "{} says {}", note.from.value() - 1,
              relay_words(note.body.values, {note.kind, note.index}, note.body.numbers)));
        });
    for (std::size_t k = 0; k < 8; ++k) {
      // Two quorums speak, so that labels sometimes clash.
      if (seat.me.id().value() / q != (k % 2 == 0 ? 0 : n - 1)) continue;
      seat.sometime(k, [&seat, &post, n, k, note = Dice(scenario.conditions.seed).at(3 + k)] {
        tell_note(seat, post, n, note, seat.dice.at(k).at(1));
      });
    }
  };
  return run_logged(scenario, seats,
                    fmt::format("post\t{} {} {} {} {} {}", n, q, limits.kinds, limits.last_index,
                                limits.values, limits.numbers),
                    words, play);
}

}  // namespace qmpc
