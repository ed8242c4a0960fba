// Holds the synchronous blocks to the model that proofs/ is about.

#include "impl/blocks/sync/vss_share.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/engine/model_check.hpp"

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
  Task<std::vector<Payload>> ba(Seat& me, const Committee& committee,
                                std::vector<Payload> inputs) override {
    me.stop_blaming();
    return Toolbox::ba(me, committee, std::move(inputs));
  }
};

// Small committees are quick, and so get most of the trials. Coded broadcast starts at q = 7.
Families replayed_families() {
  Families families{
      {{"vss-reconst", 4, 13}, 40}, {{"ba", 4, 13}, 100},      {{"broadcast", 4, 13}, 100},
      {{"vss-share", 4, 13}, 200},  {{"gen-rand", 4, 8}, 150}, {{"gen-rand", 9, 13}, 20},
      {{"cmpc", 4, 7}, 100},        {{"cmpc", 8, 13}, 10},     {{"member-cmpc", 4, 7}, 60}};
  for (const Tactic tactic : {Tactic::false_accusation, Tactic::wrong_product, Tactic::wrong_factor,
                              Tactic::wrong_border})
    families.push_back({{.subject = "member-cmpc", .max_q = 5, .always = {{tactic}}}, 25});
  for (const Tactic tactic :
       {Tactic::split_vote, Tactic::near_valid, Tactic::false_complaint, Tactic::wrong_answer})
    families.push_back({{.subject = "gen-rand", .always = {{tactic}}}, 30});
  // Nearly valid values in each kind of broadcast. The first ploys see to it that there is one.
  using enum Tactic;
  for (const Attack& attack :
       {Attack{{false_complaint}, {near_miss, 60}}, Attack{{near_valid}, {near_miss, 30}},
        Attack{{near_valid}, {false_complaint, 50}, {near_miss, 30}}}) {
    families.push_back({{.subject = "vss-share", .always = attack, .only_always = true}, 80});
    families.push_back({{.subject = "gen-rand", .always = attack, .only_always = true}, 80});
  }
  for (const Attack& attack : {Attack{{false_accusation}, {near_miss, 50}},
                               Attack{{wrong_product}, {false_accusation, 50}, {near_miss, 15}}})
    families.push_back({{.subject = "member-cmpc",
                         .max_q = 4,
                         .max_gates = 3,
                         .always = attack,
                         .only_always = true},
                        60});
  families.push_back({{.subject = "broadcast",
                       .min_q = 7,
                       .always = {{split_vote, 50}, {near_miss}},
                       .only_always = true},
                      100});
  return families;
}

Finding model_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = proofs_for(finding, effort);
  if (proofs == nullptr) return finding;
  hold_to_model(finding, *proofs, replayed_families(), effort);
  if (effort.hurried || !finding.passed) return finding;
  const Family family{"gen-rand", 4, 7};
  finding.controls = {noticed_by_replay(*proofs, "one coefficient that is not random",
                                        std::make_unique<OneCoefficientLess>, family, effort),
                      noticed_by_replay(*proofs, "seats that blame nobody",
                                        std::make_unique<Forgiving>, family, effort)};
  return finding;
}

Check smallest_replay(const char* id, const char* subject) {
  return {id, [=](const Effort& effort) {
            Finding finding{Evidence::sampled};
            const Proofs* proofs = proofs_for(finding, effort);
            if (proofs != nullptr)
              hold_to_model(finding, *proofs, {{{subject, 4, 4}, 100}}, effort);
            if (proofs == nullptr || effort.hurried || !finding.passed) return finding;
            finding.controls = {noticed_by_replay(*proofs, "seats that blame nobody",
                                                  std::make_unique<Forgiving>, {subject, 4, 4},
                                                  effort)};
            return finding;
          }};
}

}  // namespace

const Check model_replay_check{"model-replay", model_replay};
// Releases 0.1 and 0.2 have searches at q = 4 under these ids. The theorems cover every message and
// tape, so each id replays its block at that size.
const Check broadcast_search_check = smallest_replay("broadcast-search", "broadcast");
const Check vss_every_message_check = smallest_replay("vss-every-message", "vss-share");
const Check product_every_tape_check = smallest_replay("product-every-tape", "member-cmpc");

}  // namespace qmpc
