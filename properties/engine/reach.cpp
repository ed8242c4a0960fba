#include "properties/engine/reach.hpp"

#include "runs/words.hpp"

namespace qmpc {

void Reach::add(const Scenario& scenario) {
  const Conditions& c = scenario.conditions;
  const std::string& subject = scenario.subject;
  std::string setting = name_of(c.network, network_names) + "hronous";
  if (subject == "mpc" || subject == "gadget")
    setting += fmt::format(" in the {} seating", name_of(scenario.seating, seating_names));
  if (scenario.has_schedule())
    setting += fmt::format(", {}", name_of(scenario.schedule, schedule_names));
  const bool builds = subject == "build-quorums";
  if (builds || (subject == "mpc" && scenario.builds_quorums()))
    setting += fmt::format(" with Build-Quorums at {} sizes", name_of(c.sizes, sizes_names));
  Sizes& sizes = by_setting_[setting];
  ++sizes.scenarios;
  if (!builds) sizes.q.insert(scenario.quorum_size);
  sizes.n = std::max(sizes.n, c.n);
  sizes.t = std::max(sizes.t, c.corrupt.size());
  if (subject != "mpc" && subject != "cmpc") return;
  const std::vector<Gate>& gates = scenario.circuit.gates;
  const auto products = std::ranges::count_if(gates, [](const Gate& g) { return g.c3 != 0; });
  sizes.gates = std::max(sizes.gates, gates.size());
  sizes.products = std::max(sizes.products, static_cast<std::size_t>(products));
}

std::string Reach::text() const {
  std::vector<std::string> settings;
  for (const auto& [setting, sizes] : by_setting_) {
    const std::string q = sizes.q.empty() ? "" : fmt::format("q = {}; ", fmt::join(sizes.q, ", "));
    const std::string gates = sizes.gates == 0 ? ""
                                               : fmt::format("; gates <= {}, products <= {}",
                                                             sizes.gates, sizes.products);
    settings.push_back(fmt::format("{} {} ({}n <= {}; t <= {}{})", sizes.scenarios, setting, q,
                                   sizes.n, sizes.t, gates));
  }
  return fmt::to_string(fmt::join(settings, ", "));
}

}  // namespace qmpc
