#include "properties/paper/costs/statements.hpp"

namespace qmpc {
namespace {

// Against the depth, and then against n. A gadget and a level of the tree each take a fixed time.
Finding latency(const Effort& effort, Network network) {
  const std::size_t largest = effort.deep ? 4096 : 256;
  const auto time = [&](std::size_t n, std::size_t depth, const Layout& layout = {}) {
    const SweepPoint point{
        .n = n, .gates = 2 * depth, .depth = depth, .network = network, .seed = effort.seed};
    return evaluate(as_printed(point), {.layout = layout}).report.cost.latency;
  };
  const Round base = time(16, 1);
  Finding finding{Evidence::sampled, true, {}, 1, {Ideal::quorums}};
  double worst = 0;
  const auto growth = [&](std::size_t n, std::size_t depth, const Layout& layout = {}) {
    return ratio(time(n, depth, layout), base * depth) / (std::log2(real(n)) / 4);
  };
  for (std::size_t depth = 4; depth <= 64; depth *= 4, ++finding.trials)
    worst = std::max(worst, growth(16, depth));
  for (std::size_t n = 64; n <= largest; n *= 4, ++finding.trials)
    worst = std::max(worst, growth(n, 1));
  const std::string measured = fmt::format(
      "q = 4, d = 1 to 64, n = 16 to {}: the latency over d log n is at most {:.2f} times that at "
      "d = 1 and n = 16, which is {} (limit 1.5)",
      largest, worst, base);
  finding.require(worst <= 1.5, measured);
  finding.conclude(measured + "; one honest run at each size, and so no error bound");
  const double chain = growth(256, 1, {.arity = 1});
  finding.controls.push_back({"a chain in place of the output tree", chain > 1.5,
                              fmt::format("{:.1f} times at n = 256", chain)});
  return finding;
}

}  // namespace

const Check latency_check{"latency", [](const Effort& e) { return latency(e, Network::sync); }};
const Check async_latency_check =
    likely("async-latency", [](const Effort& e) { return latency(e, Network::async); });

Claim lemma_9() {
  return Claim("lemma-9", "The latency is d polylog(n)")
      .checked("given the quorums, the latency is d polylog(n)",
               "honest runs at q = 4 in both networks, `random` at q = 9 asynchronously, and "
               "the model up to n = 2^30",
               {latency_check, async_latency_check, async_attack_costs_check, polylog_factor_check})
      .unchecked("the quorums add polylog(n) to the latency",
                 "only the synchronous rounds at scaled sizes, by the model",
                 {building_costs_check});
}

}  // namespace qmpc
