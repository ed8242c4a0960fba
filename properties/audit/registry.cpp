#include "properties/audit/audit.hpp"
#include "properties/counting/statements.hpp"
#include "properties/mpc/statements.hpp"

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

std::vector<Check> all_checks() {
  std::vector<Check> checks;
  for (const Claim& claim : all_claims()) {
    std::ranges::copy_if(claim.checks, std::back_inserter(checks), [&](const Check& check) {
      return std::ranges::count(checks, check.id, &Check::id) == 0;
    });
  }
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
