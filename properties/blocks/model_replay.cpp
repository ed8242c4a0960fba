// Holds the synchronous blocks to the model that proofs/ is about.

#include "impl/blocks/sync/vss_share.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/engine/proofs.hpp"

namespace qmpc {
namespace {

// It shares the same secrets, with one random coefficient replaced by 0. Only privacy suffers.
class OneCoefficientLess final : public Toolbox {
 public:
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    std::vector<Bivariate> weaker;
    for (const Bivariate& polynomial : mine) {
      Values coefficients = polynomial.coefficients();
      coefficients.back() = {};
      weaker.emplace_back(sharing.committee.f + 1, std::move(coefficients));
    }
    co_return co_await qmpc::vss_share(me, *this, sharing, weaker);
  }
};

// It keeps no blames, which shows only under attack.
class Forgiving final : public Toolbox {
 public:
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    me.stop_blaming();
    return qmpc::vss_share(me, *this, sharing, mine);
  }
};

Control noticed_by_replay(const Proofs& proofs, const char* name, Toolbox& broken,
                          const Effort& effort) {
  std::optional<std::string> difference;
  const auto same = [&](const Scenario& s) {
    difference = proofs.replay(s, {.tools = &broken});
    return !difference;
  };
  const bool caught =
      search({"gen-rand", 4, 7}, 500, effort.seed, same, false).counterexample.has_value();
  return {name, caught, difference.value_or("")};
}

// Small committees are quick, and so get most of the trials. Coded broadcast starts at q = 7.
std::vector<std::pair<Family, std::size_t>> replayed_families() {
  std::vector<std::pair<Family, std::size_t>> families{
      {{"vss-reconst", 4, 13}, 40}, {{"ba", 4, 13}, 100},      {{"broadcast", 4, 13}, 100},
      {{"vss-share", 4, 13}, 200},  {{"gen-rand", 4, 8}, 150}, {{"gen-rand", 9, 13}, 20},
      {{"cmpc", 4, 7}, 100},        {{"cmpc", 8, 13}, 10},     {{"member-cmpc", 4, 7}, 60}};
  for (const Tactic tactic : {Tactic::false_accusation, Tactic::wrong_product, Tactic::wrong_factor,
                              Tactic::wrong_border})
    families.push_back({{.subject = "member-cmpc", .max_q = 5, .always = {{tactic}}}, 25});
  for (const Tactic tactic :
       {Tactic::split_vote, Tactic::near_valid, Tactic::false_complaint, Tactic::wrong_answer})
    families.push_back({{.subject = "gen-rand", .always = {{tactic}}}, 30});
  return families;
}

Finding model_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = effort.proofs ? Proofs::find() : nullptr;
  if (proofs == nullptr) {
    finding.skipped = true;
    finding.summary =
        effort.proofs ? "this build has not checked the proofs" : "the proofs were not asked for";
    return finding;
  }
  finding.theorems = proofs->theorems();
  finding.idealised = {Ideal::quorums};
  Reach reach;
  std::size_t attacked = 0;
  const auto same = [&](const Scenario& s) {
    RunReport report;
    const bool differs = proofs->replay(s, {}, &report).has_value();
    reach.add(s);
    attacked += report.deviations.any() ? 1U : 0U;
    return !differs;
  };
  for (const auto& [family, trials] : replayed_families()) {
    const Search found = search(family, effort.trials(trials), effort.seed, same, !effort.hurried);
    finding.trials += found.trials;
    if (!found.counterexample) continue;
    finding.fail(Failure::fault, proofs->replay(*found.counterexample).value_or(""),
                 found.counterexample);
    return finding;
  }
  finding.scope = "generated attacks: " + reach.text();
  finding.require(attacked > 0, "no adversary ever deviated", Failure::undecided);
  finding.conclude(
      fmt::format("each honest seat drew, sent, blamed and output what the model does, in {}; {} "
                  "with deviations; {}",
                  finding.scope, attacked, zero_failure_bound(finding.trials)));
  if (effort.hurried) return finding;
  OneCoefficientLess weaker;
  Forgiving forgiving;
  finding.controls = {
      noticed_by_replay(*proofs, "one coefficient that is not random", weaker, effort),
      noticed_by_replay(*proofs, "seats that blame nobody", forgiving, effort)};
  return finding;
}

}  // namespace

const Check model_replay_check{"model-replay", model_replay};

}  // namespace qmpc
