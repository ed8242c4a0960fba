#include "properties/audit/registry.hpp"

#include "properties/checks/checks.hpp"
#include "properties/errata/errata.hpp"

namespace qmpc {
namespace {

template <class T>
std::vector<T> joined(std::initializer_list<std::vector<T>> lists) {
  std::vector<T> all;
  for (const auto& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

}  // namespace

const std::vector<Check>& all_checks() {
  static const std::vector<Check> checks =
      joined({election_checks(), async_checks(), view_checks(), cost_checks(), output_checks(),
              formal_checks(), count_checks(), election_bounds()});
  return checks;
}

const std::vector<Erratum>& all_errata() {
  static const std::vector<Erratum> errata =
      joined({mpc_errata(), async_errata(), count_errata(), election_errata(), cost_errata()});
  return errata;
}

}  // namespace qmpc
