#include "impl/paper/async/async_plan.hpp"
#include "impl/paper/async/quorum_count.hpp"
#include "properties/paper/costs/statements.hpp"
#include "properties/paper/counting/statements.hpp"

namespace qmpc {
namespace {

// Thresh-Count among quorums of 4, all with their flags up: the most that one sends to others.
double most_notes(const CountParameters& parameters, std::uint64_t seed) {
  const Scenario s =
      SweepPoint{.circuit = "sum", .n = parameters.n, .network = Network::async, .seed = seed}
          .scenario();
  AsyncPlan setup(s.circuit, s.quorums(), Computers::own_quorum, 0);
  setup.tree = CountTree(parameters);
  std::vector<std::size_t> notes(parameters.n);
  std::size_t done = 0;
  World world(s.conditions, {.tap = [&](Round, const Envelope& e) {
                if (e.instance == InstanceId(Stage::count, 0) && e.sender.value() % 4 == 0 &&
                    e.receiver.value() % 4 == 0)
                  ++notes[e.sender.value() / 4];
              }});
  const auto program = [&](AsyncParty& party) {
    for (const auto& [i, post] : PostSeats(party, setup, Stage::count).in_quorum) {
      AsyncCounter& counter =
          world.async_tools().counter({&party, post, &setup.tree, setup.plan.committee()});
      counter.done.then([&] { ++done; });
      counter.raise();
    }
  };
  world.run_async(program, 4);
  ensure(done == 4 * parameters.n, "the count ends at every seat");
  return real(std::ranges::max(notes)) / std::log2(real(parameters.n));
}

Finding input_messages(const Effort& effort) {
  // A leaf expects under 28 log n flags, and forwards about half of them.
  constexpr double limit = 32;
  const std::size_t largest = effort.deep ? 16384 : 2048;
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  double worst = 0;
  for (std::size_t n = 256; n <= largest; n *= 2, ++finding.trials)
    worst = std::max(worst, most_notes(CountParameters::repaired(n, n - n / 10), effort.seed));
  const std::string measured = fmt::format(
      "q = 4, n = 256 to {}: a quorum sends at most {:.1f} log n messages to other quorums (limit "
      "{})",
      largest, worst, limit);
  finding.require(worst <= limit, measured);
  finding.conclude(measured + "; one honest run at each size, and so no error bound");
  const double naive = most_notes(naive_count(2048, 1844), effort.seed);
  finding.controls.push_back(
      {"the naive count tree", naive > limit, fmt::format("{:.0f} log n at n = 2048", naive)});
  return finding;
}

// With q = c log n, O(log n) would be linear in q.
Demonstration messages_in_a_quorum(const Effort& effort) {
  const auto messages = [&](std::size_t q) {
    const Example e{.subject = "input", .n = q, .q = q, .corrupt = {}, .seed = effort.seed};
    return check(e.scenario()).report.cost.messages_total;
  };
  const std::uint64_t small = messages(7);
  const std::uint64_t large = messages(28);
  return {large > 8 * small,
          fmt::format("one input takes {} messages in a quorum of 7 and {} in one of 28: {} times "
                      "as many for 4 times the seats",
                      small, large, large / small),
          large <= 64 * small, "that is within the cube of q, and so polylog(n)"};
}

}  // namespace

const Check input_messages_check = likely("input-messages", input_messages);

Claim lemma_7() {
  return Claim("lemma-7", "Each quorum sends O(log n) messages in the input stage")
      .checked("each quorum sends O(log n) messages in the input stage",
               "messages to other quorums, as its proof counts them; honest runs at q = 4",
               {input_messages_check}, {count_rounding_erratum})
      .erratum({"messages-in-a-quorum", "Lemma 7", messages_in_a_quorum, 27, Kind::remark});
}

}  // namespace qmpc
