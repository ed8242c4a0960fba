// Holds reliable broadcast, ABA and the messages between quorums to the model in proofs/async/.

#include "properties/blocks/checks.hpp"
#include "properties/blocks/logged_runs.hpp"
#include "properties/engine/model_check.hpp"

namespace qmpc {
namespace {

struct Replayed {
  const char* name;
  LoggedRun (*run)(const Scenario&, Slip);
  Family family;  // With f < q/4 for the subjects of blocks, and f < q/8 for `quorum-ba`.
  std::size_t trials;
};

struct Replays {
  std::size_t trials = 0;
  std::size_t attacked = 0;
  std::size_t with_coins = 0;
  Reach reach{};
};

// Gives the first difference, if there is one.
std::optional<std::string> replay_generated(const Proofs& proofs, const Replayed& replayed,
                                            Slip slip, std::size_t trials, std::uint64_t seed,
                                            Replays& so_far) {
  std::optional<std::string> difference;
  const auto same = [&](const Scenario& s) {
    const LoggedRun run = replayed.run(s, slip);
    const std::string verdict = proofs.ask("async-replayer", run.log);
    so_far.reach.add(s);
    so_far.attacked += run.attacked ? 1U : 0U;
    so_far.with_coins += run.log.find("call coin") != std::string::npos ? 1U : 0U;
    if (verdict != "same")
      difference = fmt::format("{} at q = {}, {}", replayed.name, s.quorum_size, verdict);
    return !difference;
  };
  so_far.trials += search(replayed.family, trials, seed, same, false).trials;
  return difference;
}

Finding async_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = proofs_for(finding, effort);
  if (proofs == nullptr) return finding;
  finding.idealised = {Ideal::quorums};
  const Replayed broadcast{"broadcast", logged_broadcast, async_family("broadcast", 5, 13), 120};
  const Replayed full{"ABA", logged_full_aba, async_family("ba", 5, 9), 160};
  const Replayed weak_step{"one-step ABA", logged_one_step_aba, async_family("ba", 5, 9), 100};
  const Replayed step{"one-step ABA", logged_one_step_aba, async_family("quorum-ba", 9, 17), 40};
  const Replayed post{"the post", logged_post, async_family("quorum-ba", 9, 17), 80};
  Replays all;
  for (const Replayed* each : {&broadcast, &full, &weak_step, &step, &post}) {
    const auto difference =
        replay_generated(*proofs, *each, Slip::none, effort.trials(each->trials), effort.seed, all);
    finding.require(!difference, difference.value_or(""));
  }
  finding.trials = all.trials;
  finding.scope = "generated attacks: " + all.reach.text();
  finding.require(all.attacked > 0 && all.with_coins > 0,
                  "no adversary ever deviated, or no coin was needed", Failure::undecided);
  finding.conclude(
      fmt::format("upon each event, each honest seat sent and output what the model does, in {}; "
                  "{} with deviations, {} with coins; {}",
                  finding.scope, all.attacked, all.with_coins, zero_failure_bound(all.trials)));
  if (effort.hurried) return finding;
  const auto control = [&](const char* name, const Replayed& replayed, Slip slip) {
    Replays ignored;
    const auto difference = replay_generated(*proofs, replayed, slip, 500, effort.seed, ignored);
    finding.controls.push_back({name, difference.has_value(), difference.value_or("")});
  };
  control("a broadcast with the thresholds of f - 1", broadcast, Slip::thresholds_of_a_smaller_f);
  control("an ABA that flips its coins", full, Slip::flipped_coins);
  control("a step with the thresholds of f - 1", step, Slip::thresholds_of_a_smaller_f);
  control("a post that takes notes past its limits", post, Slip::lax_limits);
  return finding;
}

}  // namespace

const Check async_replay_check{"async-replay", async_replay};

}  // namespace qmpc
