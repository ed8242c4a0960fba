// Holds whole runs of Protocol 1, on both schedules, to the model in proofs/mpc/.

#include "properties/engine/model_check.hpp"
#include "properties/paper/mpc/statements.hpp"

namespace qmpc {
namespace {

// Each quorum runs Gen-Rand for every gate, and keeps its first result for all of them.
class OneMaskPerQuorum final : public Toolbox {
 public:
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override {
    const Share fresh = co_await Toolbox::gen_rand(me, quorum);
    Roster members = me.roster();
    members.resize(quorum.size);
    co_return first_.try_emplace({members, me.id()}, fresh).first->second;
  }

 private:
  std::map<std::pair<Roster, SeatId>, Share> first_;
};

// It counts an owner whose sharing was disqualified, which shows only under attack.
class CountsTheDisqualified final : public Toolbox {
 public:
  Task<InputMasks> share_masks(Seat& me, const InputStage& stage) override {
    InputMasks masks = co_await Toolbox::share_masks(me, stage);
    std::ranges::fill(masks.dealt, 1);
    co_return masks;
  }
};

Family modelled_runs(Seating seating, std::size_t max_q, std::size_t min_gates,
                     std::size_t max_gates, std::size_t spare_parties = 6) {
  return {.max_q = max_q,
          .seatings = {seating},
          .max_gates = max_gates,
          .schedules = both_schedules,
          .min_gates = min_gates,
          .boolean = false,
          .spare_parties = spare_parties};
}

Family on_the_inputs(Attack attack) {
  Family family = modelled_runs(Seating::lean, 4, 1, 2, 3);
  family.always = std::move(attack);
  family.only_always = true;
  return family;
}

Finding mpc_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = proofs_for(finding, effort);
  if (proofs == nullptr) return finding;
  // The last four have more gates than quorums.
  hold_to_model(finding, *proofs,
                {{modelled_runs(Seating::lean, 5, 1, 4), 200},
                 {on_the_inputs({{Tactic::near_miss, 30}}), 120},
                 {on_the_inputs({{Tactic::near_valid}, {Tactic::wrong_answer}}), 40},
                 {modelled_runs(Seating::paper, 4, 1, 3), 50},
                 {modelled_runs(Seating::paper, 7, 1, 2), 8},
                 {modelled_runs(Seating::lean, 10, 1, 4), 40},
                 {modelled_runs(Seating::lean, 5, 12, 16), 30},
                 {modelled_runs(Seating::lean, 4, 60, 60, 36), 8},
                 {modelled_runs(Seating::paper, 4, 11, 12), 3},
                 {modelled_runs(Seating::paper, 4, 60, 60, 36), 1}},
                effort);
  if (effort.hurried || !finding.passed) return finding;
  finding.controls = {
      noticed_by_replay(*proofs, "one mask for two gates", std::make_unique<OneMaskPerQuorum>,
                        modelled_runs(Seating::lean, 4, 11, 12), effort),
      noticed_by_replay(*proofs, "a disqualified owner counts",
                        std::make_unique<CountsTheDisqualified>,
                        on_the_inputs({{Tactic::near_valid}, {Tactic::wrong_answer}}), effort)};
  return finding;
}

}  // namespace

const Check mpc_replay_check{"mpc-replay", mpc_replay};

}  // namespace qmpc
