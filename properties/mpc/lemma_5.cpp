#include "properties/mpc/statements.hpp"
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

Finding reconst_views(const Effort& effort) {
  const Example e{.subject = "vss-reconst"};
  return ViewCheck(Evidence::exact, effort)
      .at_each_size(e)
      .against(Family{"vss-reconst", 4, 9}, 60)
      .rejects_another_input("another secret", e)
      .done();
}

Finding async_output_views(const Effort& effort) {
  const Example e = async_example("output", 9);
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary(Network::async))
      .against(Family{.subject = "output", .min_q = 9, .max_q = 9, .network = Network::async}, 10)
      .rejects_another_input("another output", e)
      .done();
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
          "with five good quorums that all leave out P_5, the paper's steps send it {} messages. "
          "Random quorums of 43 leave out one of 1024 parties with a chance below {:.0e}",
          printed_messages, 1024 * std::pow(1 - 43.0 / 1024, 1024)),
      results[outsider].output == due,
      "Q_5 tells P_5 the output, |S|, and whether its input counted"};
}

}  // namespace

Check async_output_outputs_check() {
  return async_outputs("async-output-outputs", "output", 9, 300);
}

Claim lemma_5() {
  return {"lemma-5",
          "Output Reconstruction and Propagation are secure",
          {{"output-views",
            [](const Effort& e) { return output_views(e, Evidence::exact, default_prime); }},
           {"output-every-tape",
            [](const Effort& e) { return output_views(e, Evidence::exhaustive, 5); }},
           outputs_of("output-outputs", {"output", 4, 13}, 600),
           {"reconst-views", reconst_views},
           outputs_of("reconst-outputs", {"vss-reconst", 4, 13}, 600),
           async_outputs("async-reconst-outputs", "vss-reconst", 5, 600),
           {"async-output-views", async_output_views},
           async_output_outputs_check()},
          {checked("all honest parties learn the output", "",
                   "output-outputs async-output-outputs receive-rule"),
           checked("the adversary's view can be simulated", "",
                   "output-views async-output-views dummy-simulators"),
           secure_in_every_environment()},
          {{"unreached-party", "Protocol 1, step 5", unreached_party, 4, Kind::remark}}};
}

}  // namespace qmpc
