// What no message may do to an honest party, within the thresholds or beyond them: bring it down,
// or make it keep or send ever more.

#include "properties/engine/heap.hpp"
#include "properties/engine/playback.hpp"
#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

// Random quorums and elections are bad now and then. That may spoil the outputs, and must not bring
// an honest party down: no exception, and under the sanitizers no fault of memory.
Finding no_crash(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const auto crashes = [](const Scenario& s, const World::Probes& probes) {
    try {
      static_cast<void>(check(s, probes));
      return false;
    } catch (const std::exception&) {
      return true;
    }
  };
  constexpr Network async = Network::async;
  const std::vector<std::pair<Family, std::size_t>> campaigns{
      {{"mpc", 4, 5, {Seating::lean, Seating::flat}, 2}, 150},
      {{.max_q = 7,
        .seatings = {Seating::lean, Seating::flat, Seating::committee, Seating::random_committee,
                     Seating::disjoint},
        .max_gates = 12,
        .cmpc = Cmpc::linear},
       150},
      {{"feldman-micali", 4, 4}, 20},
      {{"graded-vss", 4, 5}, 200},
      {{.subject = "build-quorums", .parties = 24}, 40},
      {{.subject = "build-quorums", .parties = 24, .sizes = Sizes::certified}, 100},
      {{.subject = "build-quorums",
        .min_q = 5,
        .network = async,
        .parties = 24,
        .sizes = Sizes::certified},
       40},
      {{.subject = "build-quorums", .hybrids = true, .parties = 96}, 10},
      {{.subject = "build-quorums", .min_q = 5, .hybrids = true, .network = async, .parties = 24},
       20},
      {async_family("cmpc", 5, 5, 2), 50},
      {async_family("output", 9, 9), 100},
      {async_family("thresh-count", 9, 9), 30}};
  for (auto [family, trials] : campaigns) {
    family.extra_corrupt_seats = family.min_q == 9 ? 7 : 2;
    family.schedules = both_schedules;
    family.private_outputs = family.subject == "mpc";
    // In a bad committee `coin-aware` can make each agreement toss all its coins. Among the eight
    // seats of a top committee that takes gigabytes, so only the smaller ones meet it here.
    const auto ends = [&](Scenario s) {
      if (s.subject == "build-quorums")
        std::erase_if(s.conditions.attack,
                      [](const Ploy& ploy) { return ploy.tactic == Tactic::coin_aware; });
      return !crashes(s, {});
    };
    const Search found = search(family, effort.trials(trials), effort.seed, ends, !effort.hurried);
    finding.trials += found.trials;
    if (found.counterexample)
      finding.fail(Failure::fault, "an attack on " + family.subject + " ends in an exception",
                   found.counterexample);
  }
  finding.conclude(
      "with most seats of a quorum corrupt, or 11 parties in Build-Quorums, every run ends; " +
      zero_failure_bound(finding.trials));
  const Tap trusting = [](Round, const Envelope& e) {
    static_cast<void>(decode<Opening>(Field(), e.payload).value());
  };
  finding.controls.push_back(
      {"a reader that trusts every message",
       crashes(Example{.subject = "vss-reconst", .attack = attack_named("unprompted")}.scenario(),
               {.tap = trusting})});
  return finding;
}

// Runs in which every type of message occurs, disputes and coins included. P_1 listens.
std::vector<Playback> recordings(std::uint64_t seed) {
  const Circuit bits = Example::one_gate(gates::multiply(WireId(0), WireId(1)), Domain::bits);
  Circuit told = bits;
  told.outputs.push_back({WireId(0)});
  told.receivers = {std::nullopt, PartyId(1)};
  const Attack disputes{
      {Tactic::false_complaint, 50}, {Tactic::near_valid, 50}, {Tactic::wrong_product}};
  const Attack& splits = attack_named("split-votes");
  constexpr Network async = Network::async;
  const std::vector<Example> examples{
      {.n = 5, .attack = disputes, .circuit = bits},
      {.attack = disputes, .circuit = told, .schedule = Schedule::pipelined},
      {.attack = disputes, .seating = Seating::flat},
      {.n = 5, .attack = disputes, .circuit = told, .cmpc = Cmpc::linear},
      {.n = 7,
       .q = 7,
       .attack = disputes,
       .seating = Seating::flat,
       .circuit = told,
       .cmpc = Cmpc::linear},
      {.subject = "feldman-micali", .attack = attack_named("rushing")},
      {.subject = "coin", .attack = disputes},
      {.subject = "build-quorums", .n = 24},
      {.subject = "build-quorums", .n = 96},
      {.n = 5, .circuit = told, .network = async},
      {.n = 5, .q = 5, .seating = Seating::flat, .network = async},
      {.subject = "ba", .n = 5, .q = 5, .attack = splits, .network = async},
      {.subject = "quorum-ba", .n = 9, .q = 9, .attack = splits, .network = async},
      {.subject = "vss-share", .n = 5, .q = 5, .network = async},
      {.subject = "gadget", .n = 9, .q = 9, .network = async},
      {.subject = "output", .n = 9, .q = 9, .network = async},
      {.subject = "thresh-count", .n = 9, .q = 9, .network = async},
      {.subject = "build-quorums", .n = 24, .network = async},
      {.subject = "build-quorums", .n = 96, .network = async}};
  std::vector<Playback> all;
  for (Example example : examples) {
    example.seed = seed;
    Scenario s = example.scenario();
    // Build-Quorums runs twice on an even seed.
    s.conditions.seed = 2 * seed + 1;
    all.emplace_back(std::move(s), PartyId(1));
  }
  return all;
}

// So that each recording gets about the same time.
std::size_t trials_for(const Playback& playback, std::size_t messages) {
  return 8 + messages / (playback.messages() + 500);
}

// Equal for the copies of a message that the members of a quorum send.
Dice keyed_by_content(Dice dice, const Envelope& e) {
  for (const std::uint8_t byte : e.payload.skeleton()) dice = dice.at(byte);
  return dice.at(e.payload.tag()).at(e.channel).at(e.instance.index);
}

// A number or a length, moved a little or to a boundary.
Payload strayed(const Field& field, const Payload& payload, std::size_t n, Dice& dice) {
  const Dials dials(field, payload);
  if (dials.all().empty()) return payload;
  const std::size_t k = dice.below(dials.all().size());
  const auto [kind, old] = dials.all()[k];
  const std::array<std::uint64_t, 9> values{0,
                                            old + 1,
                                            old - (old > 0 ? 1 : 0),
                                            old + 2,
                                            dice.below(4),
                                            dice.below(14),
                                            dice.below(14),
                                            n + dice.below(2),
                                            ~0U};
  return dials.turned(k, values.at(dice.below(kind == Dials::Kind::length ? 6 : values.size())));
}

// All senders of a message tell the same lie in its place, so quorums and s-nodes say it too.
void tell_in_unison(const Playback& playback, const Field& field, Dice trial, Envelope e,
                    Playback::Listener& listener) {
  const std::size_t n = playback.scenario().conditions.n;
  Dice dice = keyed_by_content(trial, e);
  const std::size_t rarity = std::size_t{3} << (2 * trial.below(4));
  const bool own = e.from == e.to;
  if (dice.below(rarity) != 0) {
    listener.tell(std::move(e));
    return;
  }
  const std::size_t how = dice.below(10);
  if (own) listener.tell(e);
  if (how == 0) return;
  if (how > 2) {
    e.payload = strayed(field, e.payload, n, dice);
    if (how == 3) e.payload = strayed(field, e.payload, n, dice);
    listener.tell(std::move(e));
    return;
  }
  // Or it also comes under another header, from whoever can send that.
  listener.tell(e);
  e.payload = dice.percent(50) ? e.payload : strayed(field, e.payload, n, dice);
  (how == 1 ? e.sender : e.receiver) = SeatId(dice.below(playback.seats() + 2));
  if (dice.percent(30)) e.instance.index = static_cast<std::uint32_t>(dice.below(4));
  for (const PartyId party : everybody(std::min<std::size_t>(n, 12))) {
    e.from = party;
    if (party != e.to) listener.tell(e);
  }
}

// The first exception, if any.
std::string crash_in(const Playback& playback, const Playback::Teller& teller) {
  try {
    playback.play(teller);
    return {};
  } catch (const std::exception& error) {
    return error.what();
  }
}

Finding lone_party(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Field field;
  const std::vector<Playback> all = recordings(effort.seed);
  for (const Playback& playback : all) {
    for (std::size_t k = effort.trials(trials_for(playback, 700000)); k > 0 && finding.passed;
         --k) {
      const Dice trial = Dice(effort.seed).at(finding.trials++);
      const std::string crash = crash_in(playback, [&](const Envelope& e, auto& listener) {
        tell_in_unison(playback, field, trial, e, listener);
      });
      finding.require(crash.empty(), playback.scenario().subject + ": " + crash);
    }
  }
  finding.conclude(fmt::format(
      "one honest party of {} recorded runs, with all others lying in unison, never crashes; {}",
      all.size(), zero_failure_bound(finding.trials)));
  Dice dice(effort.seed);
  Share first;
  const auto trusting = [&](const Envelope& e, auto& /*listener*/) {
    if (const auto opening = decode<Opening>(field, strayed(field, e.payload, 4, dice)))
      first = opening->shares.at(0);
  };
  finding.controls.push_back(
      {"a reader that trusts a length", effort.in_some_run(50, [&](std::uint64_t seed) {
         dice = Dice(seed);
         return !crash_in(all.front(), trusting).empty();
       })});
  return finding;
}

using Tell = std::function<void(Envelope)>;

// What a party keeps of 300 copies of a message that differ in one field, after 100 such.
std::ptrdiff_t kept_of_copies(const Dials& dials, std::size_t k, Envelope e, const Tell& tell) {
  std::ptrdiff_t before = 0;
  for (std::size_t copy = 0; copy < 400; ++copy) {
    if (copy == 100) before = heap_in_use();
    e.payload = dials.turned(k, 1000 + copy);
    tell(e);
  }
  return heap_in_use() - before;
}

// What it keeps of the message with 40,000 items in one list.
std::ptrdiff_t kept_of_long_list(const Dials& dials, std::size_t k, Envelope e, const Tell& tell) {
  // Any message may start a gadget.
  e.payload = encode(Relay{{}, {}});
  tell(e);
  const std::ptrdiff_t before = heap_in_use();
  e.payload = dials.turned(k, 40000);
  tell(std::move(e));
  return heap_in_use() - before;
}

// One party floods the listener with variants of some of its messages, a few of each type.
void flood_once(const Playback& playback, Dice dice, Finding& finding) {
  constexpr std::ptrdiff_t limit = 32000;
  const Field field;
  const std::string where = playback.scenario().subject + ": the party ";
  std::map<std::tuple<std::uint32_t, Stage, std::uint8_t>, std::size_t> seen;
  const std::size_t turn = dice.below(std::size_t{1} << dice.below(7));
  std::optional<PartyId> long_winded;
  const auto teller = [&](const Envelope& e, Playback::Listener& listener) {
    const Tell tell = [&](Envelope variant) { listener.tell(std::move(variant)); };
    const std::uint8_t kind = e.payload.skeleton().empty() ? 0 : e.payload.skeleton().front();
    if (e.from == e.to || seen[{e.payload.tag(), e.instance.stage, kind}]++ != turn) {
      tell(e);
      return;
    }
    const Dials dials(field, e.payload);
    const std::size_t k = dice.below(std::max<std::size_t>(dials.all().size(), 1));
    if (k < dials.all().size() && dials.all()[k].kind != Dials::Kind::length) {
      finding.require(kept_of_copies(dials, k, e, tell) < limit / 8,
                      where + "keeps copies of " + describe(field, e.payload));
    } else if (k < dials.all().size() && e.channel != 0) {
      finding.require(kept_of_long_list(dials, k, e, tell) < limit,
                      where + "keeps a long " + describe(field, e.payload));
    } else if (k < dials.all().size() && long_winded.value_or(e.from) == e.from) {
      // A synchronous seat keeps each sender's message of the round, and must not pass it on.
      long_winded = e.from;
      Envelope longer = e;
      longer.payload = dials.turned(k, 40000);
      tell(std::move(longer));
    }
    ++finding.trials;
    tell(e);
  };
  playback.play(teller, [&](const Playback::Listener& listener) {
    finding.require(listener.longest_sent() < limit, where + "passes a long list on");
  });
}

// The most memory that a party has in a chain of gates, and what it has at the end.
std::array<std::ptrdiff_t, 2> memory_in_chain(std::size_t length, std::uint64_t seed) {
  Example e{.attack = attack_named("fifo"), .seed = seed, .network = Network::async};
  while (e.circuit.gates.size() < length)
    e.circuit.gates.push_back(gates::copy(WireId(e.circuit.wires() - 1)));
  e.circuit.outputs = {{WireId(e.circuit.wires() - 1)}};
  const Playback playback(e.scenario(), PartyId(1));
  std::optional<std::ptrdiff_t> start;
  std::array<std::ptrdiff_t, 2> used{};
  std::size_t told = 0;
  playback.play(
      [&](const Envelope& message, Playback::Listener& listener) {
        if (!start) start = heap_in_use();
        listener.tell(message);
        if (++told % 64 == 0) used[0] = std::max(used[0], heap_in_use() - *start);
      },
      [&](const auto&) { used[1] = heap_in_use() - start.value(); });
  return used;
}

// What a synchronous party keeps of one message above the limit, and of some for each later round.
std::ptrdiff_t kept_in_rounds(const Playback& playback) {
  std::optional<std::ptrdiff_t> kept;
  playback.play([&](const Envelope& e, Playback::Listener& listener) {
    if (kept || e.from == e.to) return;
    const std::ptrdiff_t before = heap_in_use();
    Envelope huge = e;
    huge.payload = encode(Deal{Values(max_message_bytes / sizeof(Element))});
    listener.tell(std::move(huge));
    for (Envelope stray = e; stray.instance.index < 100000; ++stray.instance.index)
      listener.tell(stray);
    kept = heap_in_use() - before;
  });
  return kept.value();
}

Finding bounded_memory(const Effort& effort) {
  Finding finding{Evidence::sampled};
  HeapWatch watch;
  finding.require(heap_is_measured(), "this program's allocations cannot be measured",
                  Failure::undecided);
  if (!finding.passed) return finding;
  const std::vector<Playback> all = recordings(effort.seed);
  for (const Playback& playback : all) {
    for (std::size_t k = effort.trials(trials_for(playback, 50000)); k > 0 && finding.passed; --k)
      flood_once(playback, Dice(effort.seed).at(k), finding);
  }
  finding.require(kept_in_rounds(all.front()) < 4000, "a synchronous party keeps stray messages");
  const auto short_chain = memory_in_chain(10, effort.seed);
  const auto long_chain = memory_in_chain(110, effort.seed);
  finding.require(
      long_chain[0] - short_chain[0] < 200000 && long_chain[1] - short_chain[1] < 100000,
      "an asynchronous party keeps gadgets that are not in progress");
  finding.conclude(
      "floods of one message with ever new values, or with a very long list, are neither kept nor "
      "passed on, and a finished gate leaves under 1 kB; " +
      zero_failure_bound(finding.trials));
  std::vector<Envelope> inbox;
  const Tell keep = [&](Envelope e) { inbox.push_back(std::move(e)); };
  const Field field;
  const Dials dials(field, encode(Relay{{}, {0}}));
  finding.controls.push_back(
      {"an inbox that keeps all copies", kept_of_copies(dials, 2, {}, keep) > 4000});
  finding.controls.push_back(
      {"an inbox that keeps a long list", kept_of_long_list(dials, 1, {}, keep) > 32000});
  return finding;
}

}  // namespace

const Check no_crash_check{"no-crash", no_crash};
const Check lone_party_check{"lone-party", lone_party};
const Check bounded_memory_check{"bounded-memory", bounded_memory, true};

}  // namespace qmpc
