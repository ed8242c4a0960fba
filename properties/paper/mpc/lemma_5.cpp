#include "properties/paper/mpc/statements.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

Finding output_views(const Effort& effort, Evidence evidence, std::uint64_t prime) {
  const Example e{.subject = "output", .n = 9, .prime = prime};
  ViewCheck check(evidence, effort);
  check.against(e, every_adversary()).rejects_simulator(e, with_printed_output_simulator);
  if (evidence == Evidence::exact) check.at_each_size(e).against(Family{"output", 4, 9}, 30);
  return check.done();
}

Finding async_output_views(const Effort& effort) {
  const Example e = async_example("output", 9);
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary(Network::async))
      .against(async_family("output", 9, 9), 10)
      .rejects_another_input("another output", e)
      .done();
}

Demonstration unreached_party(const Effort& effort) {
  const PartyId outsider(5);
  const Scenario s =
      Example{.n = 5, .attack = attack_named("wrong-share"), .seed = effort.seed}.scenario();
  const Quorums quorums(5, Roster{PartyId(1), PartyId(2), PartyId(3), PartyId(4)});
  std::size_t printed_messages = 0;
  const Tap count = [&](Round, const Envelope& e) {
    if (e.to == outsider && e.instance.stage != Stage::delivery) ++printed_messages;
  };
  const Evaluation run = evaluate(s, {.tap = count, .quorums = &quorums});
  return {
      spec::build_quorums_accepts(quorums, 5, 4, s.conditions.corrupt) && printed_messages == 0,
      fmt::format(
          "with five good quorums that all leave out P_5, the paper's steps send it {} messages. "
          "Random quorums of 43 leave out one of 1024 parties with a chance below {:.0e}",
          printed_messages, 1024 * std::pow(1 - 43.0 / 1024, 1024)),
      run.faults.empty(), "Q_5 tells P_5 the output, |S|, and whether its input counted"};
}

}  // namespace

const Check async_output_outputs_check =
    outputs_of("async-output-outputs", async_family("output", 9, 26), 300);
const Check output_views_check =
    testable({"output-views",
              [](const Effort& e) { return output_views(e, Evidence::exact, default_prime); }},
             {Judge::exact_views, {{"output", 4, 9}}, {one_seat_more}});
const Check output_outputs_check = outputs_of("output-outputs", {"output", 4, 13}, 600);
const Check async_output_views_check =
    testable({"async-output-views", async_output_views},
             {Judge::exact_views, {async_family("output", 9, 9)}, {one_seat_more}});

Claim lemma_5() {
  return secure_synchronously(
             {"lemma-5", "Output Reconstruction and Propagation are secure"},
             "synchronously, all honest parties always learn the output, and blame no honest party",
             "output_stages_secure", {receive_rule_erratum})
      .checked(the_code_itself, "", {output_outputs_check, output_views_check},
               {dummy_simulators_erratum})
      .checked("asynchronously, all honest parties learn the output", "",
               {async_output_outputs_check})
      .checked("asynchronously, the adversary's view can be simulated", "",
               {async_output_views_check}, {dummy_simulators_erratum})
      .with(asynchronously_composable())
      .supported_by({{"output-every-tape",
                      [](const Effort& e) { return output_views(e, Evidence::exhaustive, 5); }},
                     reconst_views_check,
                     reconst_outputs_check,
                     async_reconst_outputs_check})
      .erratum({"unreached-party", "Protocol 1, step 5", unreached_party, 4, Kind::remark});
}

}  // namespace qmpc
