#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/paper/async/quorum_post.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Task<> relay_one(Seat& me, std::size_t q, Payload& heard) {
  if (me.id().value() < q) me.send(SeatId(q), encode(Relay{{}, {0}}));
  co_await me.next_round();
  if (me.id().value() == q) heard = hear_quorum(me, {0, q});
}

// Each liar says the truth, one of two lies, or nothing. Gives the number of runs that went wrong.
std::size_t misheard(std::size_t q, const PartySet& liars, std::size_t& runs) {
  const Field field(17);
  std::size_t wrong = 0;
  for (std::size_t code = 0; code < (std::size_t{1} << (2 * liars.size())); ++code, ++runs) {
    Payload heard;
    ScriptedRun(field, q + 1, liars, [&](Round /*now*/, auto /*seen*/, auto& out) {
      auto rest = static_cast<std::uint32_t>(code);
      for (const PartyId liar : liars) {
        if (rest % 4 != 3)
          out.push_back(ScriptedRun::message(liar.value() - 1, q, encode(Relay{{}, {rest % 4}})));
        rest /= 4;
      }
    }).run([&](Seat& me) { return relay_one(me, q, heard); });
    if (heard != encode(Relay{{}, {0}})) ++wrong;
  }
  return wrong;
}

Finding quorum_messages(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (std::size_t q = 4; q <= 10; ++q) {
    for (std::size_t mask = 0; mask < (std::size_t{1} << q); ++mask) {
      PartySet liars;
      for (std::size_t s = 0; s < q; ++s) {
        if ((mask >> s) % 2 == 1) liars.emplace(s + 1);
      }
      if (liars.size() != threshold::tolerated(q)) continue;
      finding.require(misheard(q, liars, finding.trials) == 0,
                      fmt::format("a good quorum of {} was misheard", q));
    }
  }
  finding.conclude(
      "q = 4 to 10: every set of f seats, each saying the truth, one of two lies, or nothing");
  std::size_t runs = 0;
  finding.controls.push_back(
      {"half the quorum corrupt", misheard(4, {PartyId(1), PartyId(2)}, runs) > 0});
  return finding;
}

Task<> listen_to_quorum(Seat& me, bool& heard) {
  co_await me.next_round();
  if (me.id() == SeatId(4)) heard = !hear_quorum(me, {0, 4}).empty();
}

// A quorum of four says nothing, and corrupt parties speak in all its seats to a fifth party.
bool hears_the_impostors(const PartySet& corrupt) {
  const Field field;
  ScriptedRun run(
      field, 5, corrupt, [&](Round, std::span<const Envelope>, std::vector<Envelope>& out) {
        for (const PartyId impostor : corrupt) {
          for (std::size_t seat = 0; seat < 4; ++seat)
            out.push_back({impostor, PartyId(5), {}, SeatId(seat), SeatId(4), encode(Relay{})});
        }
      });
  bool heard = false;
  run.run([&](Seat& me) { return listen_to_quorum(me, heard); });
  return heard;
}

// Generated attacks cannot see this: where an honest seat speaks, its message comes first.
Finding silent_quorum(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (; finding.trials < 4; ++finding.trials)
    finding.require(!hears_the_impostors({PartyId(finding.trials + 1)}),
                    "one member spoke for its quorum");
  finding.conclude(
      "q = 4: whichever member is corrupt, it cannot speak for a silent quorum by claiming all "
      "seats");
  finding.controls.push_back(
      {"three corrupt members", hears_the_impostors({PartyId(1), PartyId(2), PartyId(3)})});
  return finding;
}

Task<> hear_both_ways(Seat& me, std::size_t& voices, Payload& by_majority) {
  if (me.id().value() < 4) me.send(SeatId(4), encode(Relay{{Element{1}}, {}}));
  co_await me.next_round();
  if (me.id().value() < 4) co_return;
  voices = me.groups({0, 4}).front().senders;
  by_majority = hear_quorum(me, {0, 4});
}

Demonstration receive_rule(const Effort& /*effort*/) {
  const Field field(5);
  std::size_t voices = 0;
  Payload by_majority;
  ScriptedRun(field, 5, {PartyId(4)}, [](Round, auto, auto&) {}).run([&](Seat& me) {
    return hear_both_ways(me, voices, by_majority);
  });
  return {8 * voices < std::size_t{7} * 4,
          fmt::format("the asynchronous rule cannot fill in for it: at q = 4 with one seat silent, "
                      "{} of 4 speak: short of 7/8 for ever",
                      voices),
          by_majority == encode(Relay{{Element{1}}, {}}), "the majority delivers the message"};
}

// How many seats of Q_2 receive a note that the first `senders` of Q_1 send twice each.
std::size_t receivers_of_note(std::size_t q, std::size_t senders) {
  Roster seats(2 * q + 2, PartyId(1));
  for (std::size_t s = 0; s < 2 * q; ++s) seats[s] = PartyId(s % q + 1);
  const auto roster = std::make_shared<const Roster>(seats);
  std::size_t receivers = 0;
  const auto program = [&](AsyncParty& party) {
    for (const std::size_t s : {party.id().value() - 1, party.id().value() - 1 + q}) {
      const auto& post = party.make<QuorumPost>(
          party.settle({}, roster, SeatId(s)), Committee::of_quorum(q, Network::async),
          QuorumPost::Limits{1}, [&](const auto&) { ++receivers; });
      for (int copy = 0; copy < 2 && s < senders; ++copy) post.tell(QuorumId(2), 0);
    }
  };
  World(async_conditions(q, {}), {}).run_async(program, q);
  return receivers;
}

Finding seven_eighths(const Effort& /*effort*/) {
  Finding finding{Evidence::exhaustive};
  for (std::size_t q = 4; q <= 25; ++q) {
    for (std::size_t senders = 0; senders <= q; ++senders, ++finding.trials)
      finding.require(receivers_of_note(q, senders) == (8 * senders >= 7 * q ? q : 0),
                      fmt::format("{} of {} senders", senders, q), Failure::counterexample);
  }
  finding.conclude(
      "q = 4 to 25, any number of senders, one schedule each: a note is received once, and just if "
      "7/8 have sent it");
  finding.controls.push_back({"a majority of senders", receivers_of_note(9, 5) == 0});
  return finding;
}

}  // namespace

const Check seven_eighths_check{"seven-eighths", seven_eighths};
const Erratum receive_rule_erratum{"receive-rule", "Section 4.2.1", receive_rule, 5, Kind::gap};

Claim lemma_1() {
  return Claim("lemma-1", "What one quorum sends to another is received")
      .proved("synchronously, what a good quorum sends is received, and no honest sender is blamed",
              "proved in Coq of the model: every q, and any messages from under half the senders",
              {"quorum_message_is_received"}, mpc_replay_check)
      .changed_by({receive_rule_erratum})
      .checked("what a good quorum sends to another is received by all its honest members",
               "every number of senders for q = 4 to 25, under the 7/8 rule", {seven_eighths_check})
      .proved(
          "asynchronously, what a good quorum sends is received once by each honest receiver, "
          "and nothing is received that no honest member sent",
          "proved in Coq of the model: every n and q, under q/8 corrupt senders, every "
          "schedule and adversary, and every note within the post's limits",
          {"async_note_is_received", "async_note_is_authentic"}, async_replay_check)
      .supported_by({{"quorum-messages", quorum_messages},
                     {"silent-quorum", silent_quorum},
                     sync_thresholds_check,
                     async_thresholds_check,
                     async_output_outputs_check})
      .erratum(receive_rule_erratum);
}

}  // namespace qmpc
