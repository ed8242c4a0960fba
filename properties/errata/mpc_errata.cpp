#include <flint/nmod_mat.h>
#include <fmt/format.h>

#include "impl/agreement/quorum_message.hpp"
#include "impl/circuits/builtins.hpp"
#include "impl/classic/resharing.hpp"
#include "impl/quorums/sizing.hpp"
#include "impl/sharing/vss_messages.hpp"
#include "properties/controls/printed_simulators.hpp"
#include "properties/errata/errata.hpp"
#include "properties/runs/evaluation.hpp"
#include "properties/search/examples.hpp"
#include "properties/search/scripted.hpp"
#include "properties/trials/subjects.hpp"
#include "properties/views/compare.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

Demonstration decoding_radius(const Effort& /*effort*/) {
  const Field field(7);
  const std::vector<std::optional<Element>> word{Element{0}, Element{0}, Element{1}};
  const auto lines_within = [&](const std::function<bool(std::size_t)>& allowed) {
    std::size_t lines = 0;
    for (std::uint64_t code = 0; code < 49; ++code) {
      const Polynomial line{{code % 7}, {code / 7}};
      std::size_t errors = 0;
      for (std::uint64_t x = 1; x <= 3; ++x)
        errors += evaluate(field, line, {x}) == word[x - 1] ? 0U : 1U;
      if (allowed(errors)) ++lines;
    }
    return lines;
  };
  const std::size_t printed = lines_within([](std::size_t e) { return 2 * e < 3 - 1 + 1; });
  const auto radius = threshold::decoding_radius<std::size_t>(3, 1);
  const std::size_t repaired = lines_within([&](std::size_t e) { return e <= radius; });
  return {printed > 1,
          fmt::format("over F_7, (1,0), (2,0), (3,1) is within the allowed errors of {} lines",
                      printed),
          repaired == 0 && !berlekamp_welch(field, Points::of_seats(field, 3), word, 1),
          fmt::format("the radius is {}, {} lines are within it, and the decoder says so", radius,
                      repaired)};
}

// The row swaps that elimination makes on y E(x) = Q(x), for the error-free word of secret + x.
std::vector<slong> row_swaps(std::uint64_t secret) {
  nmod_mat_struct system{};
  nmod_mat_init(&system, 4, 5, 7);
  for (std::uint64_t x = 1; x <= 4; ++x) {
    const std::array row{secret + x, (secret + x) * x, std::uint64_t{6}, 6 * x, 6 * x * x};
    for (std::size_t j = 0; j < row.size(); ++j) {
      nmod_mat_set_entry(&system, static_cast<slong>(x - 1), static_cast<slong>(j), row.at(j) % 7);
    }
  }
  std::vector<slong> order(4);
  nmod_mat_lu(order.data(), &system, 0);
  nmod_mat_clear(&system);
  return order;
}

Task<> open_syndrome(Seat& me, std::uint64_t secret, bool erase) {
  std::vector<Resharing> resharings{{{0, 4}, 1, 1, SharesBySeat(4)}};
  for (std::uint64_t h = 0; h < 3; ++h)
    resharings[0].subshares[h] = {Share{{(secret + h + 1) % 7}}};
  if (!erase) resharings[0].subshares[3].emplace(1);
  co_await remove_wrong_holders(me, Committee::of_quorum(4), resharings);
}

// How many different syndromes the seven secrets give when one honest share is left out.
std::size_t distinct_syndromes(bool erase) {
  const Field field(7);
  std::set<Bytes> syndromes;
  for (std::uint64_t secret = 0; secret < 7; ++secret) {
    ScriptedRun(field, 4, {PartyId(1)}, [&](Round /*now*/, auto seen, auto& /*out*/) {
      for (const Envelope& e : seen) syndromes.insert(e.payload.to_bytes());
    }).run([&](Seat& me) { return open_syndrome(me, secret, erase); });
  }
  return syndromes.size();
}

Demonstration decoder_as_circuit(const Effort& /*effort*/) {
  std::set<std::vector<slong>> orders;
  for (std::uint64_t secret = 0; secret < 7; ++secret) orders.insert(row_swaps(secret));
  const std::size_t zero_filled = distinct_syndromes(false);
  const std::size_t erased = distinct_syndromes(true);
  return {orders.size() > 1 && zero_filled > 1,
          fmt::format("over 7 secrets elimination takes {} different pivot orders; with a missing "
                      "share read as 0, the syndrome takes {} values",
                      orders.size(), zero_filled),
          erased == 1, fmt::format("with erasures the opened syndrome takes {} value", erased)};
}

Demonstration gate_numbering(const Effort& effort) {
  constexpr std::size_t n = 6;
  const Evaluation run = evaluate(Example{.n = n,
                                          .attack = attack_named("random"),
                                          .circuit = *builtin_circuit("auction", 2),
                                          .seed = effort.seed}
                                      .scenario());
  std::size_t homeless = 0;
  std::size_t missing = 0;
  bool in_range = true;
  for (std::size_t i = 1; i <= run.gadgets; ++i) {
    if (i % n == 0) ++homeless;
    in_range = in_range && Layout().quorum_of_gate(i, n) >= QuorumId(1) &&
               Layout().quorum_of_gate(i, n) <= QuorumId(n);
  }
  for (std::size_t child = 2; child <= 2 * n + 1; ++child) missing += child > n ? 1 : 0;
  return {homeless > 0 && missing > 0,
          fmt::format(
              "with n = {}, {} of {} gates go to Q_0, and the output goes to {} quorums past Q_n",
              n, homeless, run.gadgets, missing),
          in_range && run.faults.empty(),
          "with ((i - 1) mod n) + 1 and a guarded tree, that circuit runs under attack"};
}

Demonstration unreached_party(const Effort& effort) {
  const PartyId outsider(5);
  const Scenario s =
      Example{.n = 5, .attack = attack_named("wrong-share"), .seed = effort.seed}.scenario();
  const Quorums quorums(5, Roster{PartyId(1), PartyId(2), PartyId(3), PartyId(4)});
  std::size_t printed_messages = 0;
  World world(s.conditions, {.tap = [&](Round, const Envelope& e) {
                if (e.to == outsider && e.instance.stage != Stage::delivery) ++printed_messages;
              }});
  const MpcSetup setup(s.circuit, 5, s.seating, quorums, world.tools());
  std::map<PartyId, PartyResult> results;
  world.run(
      [&](Party& p) { return setup.play(p, world.tools(), s.input_of(p.id()), results[p.id()]); });
  const PartyOutput due{ideal_mpc(s).run({}).reply, false, 2};
  return {
      spec::build_quorums_accepts(quorums, 5, 4, s.conditions.corrupt) && printed_messages == 0,
      fmt::format(
          "with five good quorums that all leave out P_5, the paper's steps send it {} messages",
          printed_messages),
      results[outsider].output == due,
      "Q_5 tells P_5 the output, |S|, and whether its input counted"};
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
  return {
      8 * voices < std::size_t{7} * 4,
      fmt::format("at q = 4 with one seat silent, {} of 4 speak: short of 7/8 for ever", voices),
      by_majority == encode(Relay{{Element{1}}, {}}), "the majority delivers the message"};
}

// With three honest and three corrupt parties, the quorums are {a,b,c,X}, {a,b,c,Y} and {a,b,c,Z}.
Demonstration gadget_union(const Effort& effort) {
  const Attack attack = attack_named("wrong-share");
  const Scenario seats = Example{.subject = "gadget",
                                 .n = 6,
                                 .corrupt = {4, 5, 6},
                                 .attack = attack,
                                 .seating = Seating::paper,
                                 .seed = effort.seed}
                             .scenario();
  const Scenario set = Example{.n = 6,
                               .q = 6,
                               .corrupt = {4, 5, 6},
                               .attack = attack,
                               .seating = Seating::flat,
                               .seed = effort.seed}
                           .scenario();
  const Quorums quorums = seats.quorums();
  PartySet united;
  for (std::size_t i = 0; i < 3; ++i) united.insert(quorums[i].begin(), quorums[i].end());
  const Evaluation broken = evaluate(set);
  const Checked repaired = check(seats);
  return {spec::build_quorums_accepts(quorums, 6, 4, seats.conditions.corrupt) &&
              united.size() == 6 && broken.output.wires != broken.ideal.output_wires,
          fmt::format("three good quorums unite to {} parties, 3 of them corrupt, and CMPC among "
                      "those multiplies wrongly",
                      united.size()),
          repaired.faults.empty() && repaired.report.deviations.total > 0,
          "the same quorums as 12 seats multiply rightly under the same attack"};
}

Comparison compare_worlds(const Worlds& worlds, const Effort& effort) {
  return compare_exactly(Field(), worlds.real(), worlds.ideal(), effort.seed);
}

Demonstration dummy_simulators(const Effort& effort) {
  const Scenario gadget = Example{.subject = "gadget", .seed = effort.seed}.scenario();
  const Scenario output = Example{.subject = "output", .seed = effort.seed}.scenario();
  const Comparison gate = compare_worlds(with_printed_circuit_eval_simulator(gadget), effort);
  const Comparison last = compare_worlds(with_printed_output_simulator(output), effort);
  return {gate.different() && last.different(),
          fmt::format("S_Circuit-Eval: {}; S_Output: {}", gate.detail, last.detail),
          compare_worlds(Worlds(gadget), effort).same() &&
              compare_worlds(Worlds(output), effort).same(),
          "simulators that steer the opening give exactly the real distributions"};
}

Demonstration not_perfect(const Effort& effort) {
  Scenario s = Example{.subject = "input", .corrupt = {3, 4}, .seed = effort.seed}.scenario();
  s.corrupt_seats = 2;
  const Field field;
  spec::Shares shares;
  const Checked run = check(s, {.tap = [&](Round, const Envelope& e) {
                              const auto deal = decode<Deal>(field, e.payload);
                              if (deal && !s.conditions.honest(e.to))
                                shares[e.receiver] = {deal->coefficients.front()};
                            }});
  const Element masked = run.outputs.begin()->second.at(1);
  const bool learned =
      field.sub(masked, spec::Seats{{}, 4, 1, {}}.secret(shares)) == s.inputs[0][0];
  const long double chance = bad_quorum_chance({1024, 102}, 43);
  return {
      learned && chance > 0,
      fmt::format("a bad input quorum reconstructs the input; at n = 1024, t = 102, q = 43 a "
                  "quorum is bad with chance {:.1e}",
                  chance),
      compare_worlds(Worlds(Example{.subject = "input", .seed = effort.seed}.scenario()), effort)
          .same(),
      "security is perfect given good quorums, and statistical overall"};
}

}  // namespace

std::vector<Erratum> mpc_errata() {
  return {{"decoding-radius", "Section 4.1.3", decoding_radius},
          {"decoder-as-circuit", "Section 4.1.3", decoder_as_circuit},
          {"gate-numbering", "Protocol 1, steps 1 and 5", gate_numbering},
          {"unreached-party", "Protocol 1, step 5", unreached_party},
          {"receive-rule", "Section 4.2.1", receive_rule},
          {"gadget-union", "Protocol 10, step 2", gadget_union},
          {"dummy-simulators", "Protocols 6, 10 and 12", dummy_simulators},
          {"not-perfect", "Abstract and Table 1", not_perfect}};
}

}  // namespace qmpc
