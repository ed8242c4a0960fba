#include "impl/paper/async/async_plan.hpp"
#include "impl/paper/async/input.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

Finding input_views(const Effort& effort) {
  const Example e{.subject = "input", .circuit = {Domain::bits, {2}, {}, {{WireId(0)}}}};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .against(Family{"input", 4, 5}, 12)
      .against(Family{.subject = "input", .min_q = 7, .max_q = 8, .boolean = false}, 10)
      .rejects(e, flaws::degree_too_low())
      .rejects(e, flaws::zero_masks())
      .rejects_one_seat_more(e)
      .done();
}

Finding input_every_tape(const Effort& effort) {
  const Example e{.subject = "input", .prime = 5};
  return ViewCheck(Evidence::exhaustive, effort)
      .against(e, every_adversary())
      .rejects(e, flaws::nonzero_coefficients())
      .rejects(e, flaws::zero_masks())
      .done();
}

Finding async_input_views(const Effort& effort) {
  const Example e = async_example("input", 9);
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"random", "bad-dealer", "starve"}))
      .against(async_family("input", 9, 9), 2)
      .rejects(e, flaws::zero_masks())
      .rejects(e, flaws::degree_too_low())
      .done();
}

Finding starved_inputs(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  Example e{.n = 17,
            .q = 9,
            .corrupt = {5, 11},
            .circuit = *builtin_circuit("sum", 17),
            .seed = effort.seed,
            .network = Network::async};
  Reach reach;
  const auto left_out = [&](std::string_view name, std::uint64_t seed) {
    e.attack = attack_named(name);
    e.seed = seed;
    const Scenario s = e.scenario();
    const Evaluation run = evaluate(s);
    reach.add(s);
    ++finding.trials;
    if (!run.faults.empty() || run.output.included_count < 15)
      finding.fail(Failure::fault,
                   fmt::format("adversary {}: |S| = {}", name, run.output.included_count), s);
    return 17 - run.output.included_count;
  };
  for (const std::string_view name : async_adversaries(effort, {"silent", "steer-coin"}))
    left_out(name, effort.seed);
  std::size_t starved = 0;
  const auto starves = [&](std::uint64_t seed) {
    starved = left_out("starve", seed);
    return starved > 0;
  };
  finding.require(effort.in_some_run(40, starves), "starving left no honest input out");
  finding.scope = "named attacks: " + reach.text();
  finding.conclude(fmt::format(
      "n = 17, t = 2: |S| >= n - t in each run, and starving left out {} honest inputs; {}",
      starved, zero_failure_bound(finding.trials)));
  e.attack = attack_named("silent");
  Scenario bad = e.scenario();
  bad.corrupt_seats = 2;
  finding.controls.push_back({"f + 1 silent seats", !evaluate(bad).report.stalled.empty()});
  return finding;
}

Task<> cast_vote(InputVote& vote, bool bit, std::multiset<bool>& results) {
  results.insert(co_await vote.cast(bit));
}

// How many seats accept the input when the first `yes` vote for it, and f of those are starved.
std::size_t seats_accepting(std::size_t q, std::size_t yes, std::uint64_t seed) {
  const Committee quorum = Committee::of_quorum(q, Network::async);
  Conditions conditions{default_prime, q, {}, attack_named("starve"), {}, seed, Network::async};
  for (std::size_t k = 0; k < quorum.f; ++k) conditions.corrupt.emplace(q - k);
  std::multiset<bool> results;
  run_seats(conditions, [&](const Channel& me, AsyncToolbox& tools) {
    auto& vote = me.make<InputVote>(me, tools, quorum, quorum.f);
    me.spawn(cast_vote(vote, me.id().value() < yes, results));
  });
  return results.count(true);
}

// An input that only corrupt seats have seen must lose, or the others would wait for it for ever.
// One that Thresh-Count has counted must win.
Finding input_vote(const Effort& effort) {
  Finding finding{Evidence::sampled};
  for (const std::size_t q : {9U, 12U, 17U}) {
    const std::size_t f = threshold::async_tolerated(q);
    finding.require(seats_accepting(q, 2 * f, effort.seed) == 0,
                    fmt::format("q = {}: 2f votes count an input", q));
    finding.require(seats_accepting(q, threshold::seven_eighths(q) - f, effort.seed) == q,
                    fmt::format("q = {}: a counted input loses", q));
    finding.trials += 2;
  }
  finding.conclude(
      "q = 9, 12 and 17: 2f votes lose, and the honest flags of a counted input win though f of "
      "them are starved; " +
      zero_failure_bound(finding.trials));
  finding.controls.push_back({"one honest flag fewer", seats_accepting(9, 6, effort.seed) == 0});
  return finding;
}

// Seats 0 to 6 and the corrupt seat 8 sent flags, which is 7/8. Seat 8 now votes no, as seat 7
// does, and as many yes votes as may be left out are slow.
std::set<bool> vote_after_counting(std::size_t may_omit, const Effort& effort) {
  std::multiset<bool> results;
  run_seats(async_conditions(9, effort), [&](const Channel& me, AsyncToolbox& tools) {
    auto& vote = me.make<InputVote>(me, tools, Committee{9, may_omit}, may_omit);
    if (me.id().value() >= may_omit) me.spawn(cast_vote(vote, me.id().value() < 7, results));
  });
  return {results.begin(), results.end()};
}

Demonstration vote_omissions(const Effort& effort) {
  return {vote_after_counting(threshold::async_block_tolerated(std::size_t{9}), effort) ==
              std::set{false},
          "at q = 9 an input with eight flags is counted, two honest votes are left out, and it "
          "loses with 5 of the 6 votes needed",
          vote_after_counting(threshold::async_tolerated(std::size_t{9}), effort) == std::set{true},
          "with at most f left out, it wins"};
}

Demonstration async_broadcast(const Effort& effort) {
  // The sender, seat 4, reaches only seats 0 to 2. Those start the agreement, and seat 3 cannot.
  std::size_t decided = 0;
  run_seats(async_conditions(5, effort, {PartyId(5)}, {{Tactic::drop}}),
            [&](const Channel& me, AsyncToolbox& tools) {
              AsyncAgreement& aba = tools.aba(me, {5, 1});
              aba.decision.then([&] { ++decided; });
              if (me.id().value() < 3) aba.propose(true);
            });
  const Checked repaired = check(Example{.subject = "input",
                                         .n = 9,
                                         .q = 9,
                                         .corrupt = {1},
                                         .attack = {{Tactic::split_vote}, {Tactic::drop, 50}},
                                         .seed = effort.seed,
                                         .network = Network::async}
                                     .scenario());
  return {
      decided == 0,
      fmt::format(
          "a sender that reaches three of four honest members leaves {} of them with a decision",
          decided),
      repaired.faults.empty() && repaired.report.deviations.total > 0,
      "with reliable broadcast and a vote that never waits for the owner, the input stage ends "
      "under such an owner"};
}

// How many quorums hear Done when all 48 raise their flags towards a threshold of 8.
std::size_t quorums_told(bool jointly, const Effort& effort) {
  const Scenario s =
      Example{.n = 48, .q = 9, .corrupt = {}, .seed = effort.seed, .network = Network::async}
          .scenario();
  const AsyncPlan setup(s.circuit, s.quorums(), Computers::own_quorum, 0);
  const CountTree tree(CountParameters::repaired(48, 8));
  std::set<QuorumId> told;
  World world(s.conditions, {});
  world.run_async(
      [&](AsyncParty& party) {
        for (const auto& [i, post] : PostSeats(party, setup, Stage::count).in_quorum) {
          const CountingSeat seat{&party, post, &tree, setup.plan.committee()};
          auto& separate = post.make<Future<Values>>();
          Values draws(seat.draws());
          post.tape().draw(Use::mask, draws);
          separate.set(draws);
          auto& count = post.make<QuorumCount>(
              seat, jointly ? draw_destinations(world.async_tools(), seat) : separate);
          count.done.then([&told, quorum = i] { told.insert(quorum); });
          count.raise();
        }
      },
      9);
  return told.size();
}

Demonstration quorum_as_node(const Effort& effort) {
  const std::size_t separately = quorums_told(false, effort);
  const std::size_t jointly = quorums_told(true, effort);
  return {separately == 0,
          fmt::format("when members pick their own leaves, 48 flags against a threshold of 8 bring "
                      "Done to {} quorums",
                      separately),
          jointly == 48,
          fmt::format("when each quorum draws its destinations jointly, to {}", jointly)};
}

}  // namespace

const Check starved_inputs_check{"starved-inputs", starved_inputs};
const Check input_views_check = testable(
    {"input-views", input_views},
    {Judge::exact_views, {{"input", 4, 7}}, {"degree-too-low", "zero-masks", one_seat_more}});
const Check input_outputs_check = outputs_of("input-outputs", {"input", 4, 10}, 1000);
const Check async_input_views_check =
    testable({"async-input-views", async_input_views},
             {Judge::exact_views, {async_family("input", 9, 9)}, {"degree-too-low", "zero-masks"}});
const Check async_input_outputs_check =
    outputs_of("async-input-outputs", async_family("input", 9, 18), 150);
const Check input_vote_check{"input-vote", input_vote};
const Check quorum_count_outputs_check =
    outputs_of("quorum-count-outputs", async_family("thresh-count", 9, 18), 60);
const Erratum vote_omissions_erratum{"vote-omissions", "Protocol 4, step 3", vote_omissions, 11,
                                     Kind::gap};
const Erratum quorum_as_node_erratum{"quorum-as-node", "Section 6.5", quorum_as_node, 13,
                                     Kind::gap};

Claim lemma_2() {
  return secure_synchronously({"lemma-2", "Input Commitment is secure"},
                              "synchronously, the stage always ends with the output of F_Input, "
                              "and blames no honest party",
                              "input_commitment_secure")
      .checked(the_code_itself, "with the test that inputs are bits, which the model lacks",
               {input_outputs_check, input_views_check})
      .checked("asynchronously, the stage computes F_Input", "",
               {async_input_outputs_check, quorum_count_outputs_check, input_vote_check},
               {vote_omissions_erratum, quorum_as_node_erratum})
      .checked("asynchronously, the adversary's view can be simulated", "",
               {async_input_views_check})
      .with(asynchronously_composable())
      .supported_by({{"input-every-tape", input_every_tape},
                     vss_every_tape_check,
                     vss_every_message_check,
                     broadcast_search_check,
                     coded_broadcast_check,
                     dispute_rules_check,
                     always_playing("async-non-bits", "input", 9, Tactic::non_bit),
                     async_outputs("async-broadcast-outputs", "broadcast", 5, 1000),
                     bracha_search_check,
                     starved_inputs_check,
                     async_thresholds_check})
      .erratum(vote_omissions_erratum)
      .erratum({"async-broadcast", "Section 4.2.1", async_broadcast, 12, Kind::remark})
      .erratum(quorum_as_node_erratum);
}

}  // namespace qmpc
