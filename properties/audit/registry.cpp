#include "properties/audit/audit.hpp"
#include "properties/extensions/checks.hpp"
#include "properties/paper/counting/statements.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {

const std::vector<Claim>& all_claims() {
  static const std::vector<Claim> claims{
      theorem_1(), theorem_2(), theorem_3(), theorem_4(),   theorem_5(),   theorem_6(),
      theorem_7(), lemma_1(),   lemma_2(),   lemma_3(),     lemma_4(),     lemma_5(),
      lemma_6(),   lemma_7(),   lemma_8(),   lemma_9(),     lemma_10(),    lemma_11(),
      lemma_12(),  lemma_13(),  lemma_14(),  lemma_15(),    lemma_16(),    lemma_17(),
      lemma_18(),  lemma_19(),  lemma_20(),  corollary_1(), corollary_2(), corollary_3(),
      claim_1(),   claim_2(),   claim_3()};
  return claims;
}

const std::vector<Check>& extension_checks() {
  static const std::vector<Check> checks = [] {
    std::vector<Check> all{linear_rules_check, linear_cost_model_check, placed_loads_check,
                           // Build-Quorums at certified sizes.
                           certificate_check, direct_rules_check,
                           // What we ask of all our code, the extensions included.
                           message_sizes_check, no_crash_check, lone_party_check,
                           bounded_memory_check};
    for (const auto group : {pipelined_checks, flat_checks, linear_checks, private_output_checks,
                             certified_checks, crossed_checks, few_quorum_checks})
      add_new(all, group());
    return all;
  }();
  return checks;
}

std::vector<Check> all_checks() {
  std::vector<Check> checks;
  for (const Claim& claim : all_claims()) add_new(checks, claim.checks());
  add_new(checks, extension_checks());
  return checks;
}

std::vector<Erratum> all_errata() {
  std::vector<Erratum> errata;
  for (const Claim& claim : all_claims())
    errata.insert(errata.end(), claim.errata.begin(), claim.errata.end());
  std::ranges::sort(errata, {}, &Erratum::number);
  return errata;
}

}  // namespace qmpc
