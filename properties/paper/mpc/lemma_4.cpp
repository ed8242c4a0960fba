#include <flint/nmod_mat.h>

#include "impl/blocks/async/common_subset.hpp"
#include "impl/blocks/resharing.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "properties/paper/mpc/statements.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

Finding multiplication_views(const Effort& effort) {
  const Example e{.subject = "gadget"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .against(Family{.subject = "gadget", .max_q = 4}, 10)
      .rejects(e, flaws::degree_too_low())
      .rejects(e, flaws::stale_product())
      .rejects_one_seat_more(e)
      .done();
}

Finding addition_views(const Effort& effort) {
  const Example e{.subject = "gadget",
                  .circuit = Example::one_gate(gates::add(WireId(0), WireId(1)))};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .rejects(e, flaws::zero_masks())
      .rejects_simulator(e, with_printed_circuit_eval_simulator)
      .done();
}

Finding paper_gadget_views(const Effort& effort) {
  const Example e{.subject = "gadget", .seating = Seating::paper};
  Example addition = e;
  addition.circuit = Example::one_gate(gates::add(WireId(0), WireId(1)));
  return ViewCheck(Evidence::exact, effort)
      .against(e, effort.deep ? every_adversary() : Names{"wrong-product"})
      .against(addition, {"random"})
      .rejects(addition, flaws::zero_masks())
      .done();
}

Finding async_gadget_views(const Effort& effort) {
  const Example e = async_example("gadget", 9);
  Example copy = e;
  copy.circuit = Example::one_gate(gates::copy(WireId(0)));
  return ViewCheck(Evidence::exact, effort)
      .against(
          e, effort.deep ? Names{"random", "wrong-product", "starve-child"} : Names{"wrong-share"})
      .rejects(copy, flaws::zero_masks())
      .done();
}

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
  const std::size_t by_coefficients = lines_within([](std::size_t e) { return 2 * e < 3 - 2 + 1; });
  return {printed > 1 && by_coefficients <= 1,
          fmt::format("over F_7, (1,0), (2,0), (3,1) is within the allowed errors of {} lines; if "
                      "tau counts the coefficients, of {}",
                      printed, by_coefficients),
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
          fmt::format(
              "over 7 secrets plain elimination takes {} different pivot orders; with a missing "
              "share read as 0, the syndrome takes {} values",
              orders.size(), zero_filled),
          erased == 1, fmt::format("with erasures the opened syndrome takes {} value", erased)};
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
  const bool multiplies_wrongly = effort.in_some_run(100, [&](std::uint64_t seed) {
    Scenario united =
        Example{
            .subject = "cmpc", .n = 6, .q = 6, .corrupt = {4, 5, 6}, .attack = attack, .seed = seed}
            .scenario();
    united.corrupt_seats = 3;
    return !check(united).witness.empty();
  });
  const Quorums quorums = seats.quorums();
  PartySet united;
  for (std::size_t i = 0; i < 3; ++i) united.insert(quorums[i].begin(), quorums[i].end());

  const Checked repaired = check(seats);
  return {spec::build_quorums_accepts(quorums, 6, 4, seats.conditions.corrupt) &&
              united.size() == 6 && multiplies_wrongly,
          fmt::format("three good quorums unite to {} parties, 3 of them corrupt, and CMPC among "
                      "those can multiply wrongly",
                      united.size()),
          repaired.faults.empty() && repaired.report.deviations.total > 0,
          "as the 12 seats that Section 4.3 asks for, they multiply rightly under the same attack"};
}

// Nothing that S_Output is given depends on the output, so no choice of dummies can help it.
// Other dummies may help S_Circuit-Eval, whose failure with zeros is therefore shown and not
// counted.
Demonstration dummy_simulators(const Effort& effort) {
  const Scenario gadget = Example{.subject = "gadget", .seed = effort.seed}.scenario();
  const Scenario output = Example{.subject = "output", .seed = effort.seed}.scenario();
  const Comparison gate = compare_worlds(with_printed_circuit_eval_simulator(gadget), effort);
  const Comparison last = compare_worlds(with_printed_output_simulator(output), effort);
  return {last.different(),
          fmt::format("at q = 4 with a passive adversary, {}{}", last.detail,
                      gate.different() ? "; S_Circuit-Eval fails too if its dummies are 0" : ""),
          compare_worlds(Worlds(gadget), effort).same() &&
              compare_worlds(Worlds(output), effort).same(),
          "simulators that steer the opening give exactly the real distributions"};
}

// The subset that 27 seats agree on while six honest seats of Q_v are slow; empty if they wait.
std::vector<bool> subset_without_six(std::size_t may_omit, const Effort& effort) {
  std::vector<bool> chosen;
  run_seats(async_conditions(27, effort), [&](const Channel& me, AsyncToolbox& tools) {
    auto& subset = me.make<CommonSubset>(me, tools, Committee{27, may_omit}, 27, may_omit);
    subset.chosen.then([&] { chosen = subset.chosen.get(); });
    for (std::size_t k = 0; k < 27; ++k) {
      if (k < 9 || k >= 15) subset.ready(k);
    }
  });
  return chosen;
}

Demonstration gadget_omissions(const Effort& effort) {
  const std::vector<bool> chosen =
      subset_without_six(threshold::async_block_tolerated(std::size_t{27}), effort);
  SharesBySeat r_v(9);
  for (std::size_t s = 0; s < 9 && !chosen.empty(); ++s) {
    if (chosen[9 + s]) r_v[s] = {Share{{s == 8 ? 1U : 0U}}};
  }
  const auto left = std::ranges::count_if(r_v, [](const auto& share) { return share.has_value(); });
  const Checked repaired = check(Example{.subject = "gadget",
                                         .n = 27,
                                         .q = 9,
                                         .attack = attack_named("starve-child"),
                                         .seating = Seating::paper,
                                         .seed = effort.seed,
                                         .network = Network::async}
                                     .scenario());
  return {left == 3 && !decode_batch(Field(), r_v, 1, 1),
          fmt::format("at q = 9, the 27 seats go on with {} of Q_v's shares; with one of those "
                      "wrong, r_v cannot be decoded",
                      left),
          repaired.faults.empty() && repaired.report.deviations.by(Tactic::starve_child) > 0,
          "each quorum's input leaves out at most f, and the gadget multiplies rightly while Q_v "
          "is starved"};
}

}  // namespace

const Check multiplication_views_check = testable(
    {"multiplication-views", multiplication_views},
    {Judge::exact_views, {{"gadget", 4, 5}}, {"degree-too-low", "stale-product", one_seat_more}});
const Check addition_views_check{"addition-views", addition_views};
const Check paper_gadget_views_check =
    testable({"paper-gadget-views", paper_gadget_views},
             {Judge::exact_views, {{"gadget", 4, 4, {Seating::paper}}}, {"zero-masks"}});
const Check gadget_outputs_check =
    outputs_of("gadget-outputs", {"gadget", 4, 7, {Seating::paper, Seating::lean}}, 140);
const Check async_gadget_views_check =
    testable({"async-gadget-views", async_gadget_views},
             {Judge::exact_views, {async_family("gadget", 9, 9)}, {"zero-masks"}});
const Check async_gadget_outputs_check =
    outputs_of("async-gadget-outputs", async_family("gadget", 9, 18, 3), 60);
const Check async_paper_gadget_outputs_check =
    async_outputs("async-paper-gadget-outputs", "gadget", 9, 6, {Seating::paper});
const Erratum decoder_as_circuit_erratum{"decoder-as-circuit", "Section 4.1.3", decoder_as_circuit,
                                         2, Kind::gap};
const Erratum dummy_simulators_erratum{"dummy-simulators",
                                       "Protocol 12",
                                       dummy_simulators,
                                       7,
                                       Kind::error,
                                       3,
                                       "S_Output opens a wrong output"};
const Erratum gadget_omissions_erratum{"gadget-omissions", "Section 4.2 and Lemma 4",
                                       gadget_omissions, 9, Kind::gap};

Claim lemma_4() {
  return secure_synchronously({"lemma-4", "Circuit-Eval is secure"},
                              "synchronously, Circuit-Eval always ends with the output of "
                              "F_Circuit-Eval, and blames no honest party",
                              "circuit_eval_secure", {decoder_as_circuit_erratum})
      .proved("synchronously, the CMPC that it calls is secure by itself, on any circuit",
              every_size, {"multiplication_secure", "cmpc_secure"}, model_replay_check)
      .checked(the_code_itself, "one gate at a time",
               {gadget_outputs_check, multiplication_views_check, addition_views_check,
                paper_gadget_views_check})
      .checked("asynchronously, Circuit-Eval computes F_Circuit-Eval", "",
               {async_gadget_outputs_check, async_paper_gadget_outputs_check},
               {decoder_as_circuit_erratum, gadget_omissions_erratum})
      .checked("asynchronously, the adversary's view can be simulated", "one gate at a time",
               {async_gadget_views_check})
      .with(asynchronously_composable())
      .supported_by({cmpc_views_check, cmpc_samples_check, decoder_check, cmpc_outputs_check,
                     product_every_tape_check, sync_thresholds_check, acmpc_views_check,
                     async_cmpc_outputs_check,
                     always_playing("async-wrong-inputs", "cmpc", 5, Tactic::wrong_border),
                     async_thresholds_check})
      .erratum({"decoding-radius", "Section 4.1.3", decoding_radius, 1, Kind::typo})
      .erratum(decoder_as_circuit_erratum)
      .erratum({"gadget-union", "Protocol 10, step 2", gadget_union, 6, Kind::typo})
      .erratum(dummy_simulators_erratum)
      .erratum(gadget_omissions_erratum);
}

}  // namespace qmpc
