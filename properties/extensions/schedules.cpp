// The pipelined schedule against Protocol 1 as printed. Its views are compared by themselves too.

#include <unordered_map>

#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

using TimedMessages = std::vector<std::pair<Round, Envelope>>;

// One step of one gate or input is one instance, in both schedules.
struct Traffic {
  std::map<InstanceId, TimedMessages> honest;
  std::map<InstanceId, TimedMessages> corrupt;
  Evaluation run;
};

// Each honest seat draws from a tape of its own, which is the same whenever the seat is played.
Traffic traffic_of(const Scenario& s, World::Probes probes = {}) {
  const Field field(s.conditions.prime);
  std::unordered_map<Address, SeededTape, Address::Hash> tapes;
  const auto tape_of = [&](Address at) -> Tape& {
    const Stream stream(s.conditions.seed, name_of(at.instance.stage, stage_names),
                        std::uint64_t{at.instance.index} << 32U | at.seat.value());
    return tapes.try_emplace(at, field, stream).first->second;
  };
  Traffic traffic;
  probes.before_run = [&](PartyId, Process& party) {
    dynamic_cast<Party&>(party).draw_from(tape_of);
  };
  probes.tap = [&](Round now, const Envelope& e) {
    (s.conditions.honest(e.from) ? traffic.honest : traffic.corrupt)[e.instance].emplace_back(now,
                                                                                              e);
  };
  traffic.run = evaluate(s, probes);
  return traffic;
}

// An attack goes by the round, so it would act differently in the two schedules. This adversary
// sends what the attack sent in the printed one, at the same point of each step.
struct Replayer final : CustomAdversary {
  std::vector<Envelope> replace(Round /*now*/, const Envelope& /*intended*/) override { return {}; }
  std::vector<Envelope> speak(Round now) override { return by_round[now]; }
  std::map<Round, std::vector<Envelope>> by_round;
};

// The first honest message that one schedule has and the other has not, in words; empty if none.
std::string difference(const Field& field, InstanceId step, const TimedMessages& printed,
                       TimedMessages pipelined, Round shift) {
  const auto words = [&](const char* schedule, const Envelope& e) {
    return fmt::format("in {} {}, only the {} schedule has seat {} send seat {} {}",
                       name_of(step.stage, stage_names), step.index, schedule, e.sender.value(),
                       e.receiver.value(), describe(field, e.payload));
  };
  for (const auto& [round, message] : printed) {
    const auto same = std::ranges::find(pipelined, std::pair(round + shift, message));
    if (same == pipelined.end()) return words("printed", message);
    pipelined.erase(same);
  }
  return pipelined.empty() ? "" : words("pipelined", pipelined.front().second);
}

struct Compared {
  std::string difference;
  bool attacked = false;
};

// Controls give the pipelined run other tools, or keep the corrupt parties silent in it.
Compared compare_schedules(Scenario printed, Toolbox* tools = nullptr, bool replays = true) {
  printed.group = 0;
  Traffic first = traffic_of(printed);
  printed.conditions.attack.clear();
  Scenario pipelined = printed;
  pipelined.schedule = Schedule::pipelined;

  // Runs in which nobody cheats tell how much later each step starts, modulo 2^64.
  std::map<InstanceId, Round> shifts;
  const Traffic quiet = traffic_of(pipelined);
  for (const auto& [step, letters] : traffic_of(printed).honest) {
    if (!quiet.honest.contains(step)) return {"a step is missing from the pipelined schedule"};
    shifts[step] = quiet.honest.at(step).front().first - letters.front().first;
  }
  Replayer adversary;
  for (const auto& [step, shift] : replays ? shifts : std::map<InstanceId, Round>()) {
    for (const auto& [round, message] : first.corrupt[step])
      adversary.by_round[round + shift].push_back(message);
  }
  Traffic second = traffic_of(pipelined, {.tools = tools, .custom = &adversary});

  for (const auto& entry : second.honest) first.honest[entry.first];
  for (const auto& [step, letters] : first.honest) {
    std::string found = difference(Field(printed.conditions.prime), step, letters,
                                   second.honest[step], shifts[step]);
    if (!found.empty()) return {std::move(found)};
  }
  const bool same = first.run.faults.empty() && second.run.faults.empty() &&
                    first.run.output == second.run.output &&
                    first.run.report.blames == second.run.report.blames;
  return {same ? "" : "the outputs or the blames are wrong or differ",
          first.run.report.deviations.total > 0};
}

struct SkipsADraw final : Toolbox {
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override {
    me.tape().element(Use::mask);
    return Toolbox::gen_rand(me, quorum);
  }
};

Finding schedules(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, 0, {Ideal::quorums}};
  Reach reach;
  std::size_t attacked = 0;
  std::string witness;
  const auto agree = [&](const Scenario& s) {
    const Compared found = compare_schedules(s);
    reach.add(s);
    attacked += found.attacked ? 1 : 0;
    if (!found.difference.empty()) witness = found.difference;
    return found.difference.empty();
  };
  // They have at most 13 and 10 parties, and so at least two gates for each quorum.
  for (const auto& [family, trials] :
       {std::pair(Family{.min_gates = 26}, 30U),
        {Family{.max_q = 4, .seatings = {Seating::paper}, .min_gates = 20}, 6U}}) {
    const Search found = search(family, effort.trials(trials), effort.seed, agree, !effort.hurried,
                                [&] { return attacked == 0; });
    finding.trials += found.trials;
    if (found.counterexample) finding.fail(Failure::fault, witness, found.counterexample);
  }
  finding.require(attacked > 0, "no adversary ever deviated", Failure::undecided);
  finding.conclude(fmt::format(
      "on the same tapes and corrupt messages, each step of each gate sends the same messages, and "
      "outputs and blames are equal; generated attacks: {}; {} with deviations; {}",
      reach.text(), attacked, zero_failure_bound(finding.trials)));
  const Scenario s = Example{.circuit = three_gates(), .seed = effort.seed}.scenario();
  SkipsADraw skipper;
  for (const auto& [name, found] :
       {std::pair("a Gen-Rand that skips a draw", compare_schedules(s, &skipper)),
        {"corrupt messages that are not replayed", compare_schedules(s, nullptr, false)}})
    finding.controls.push_back({name, !found.difference.empty(), found.difference});
  return finding;
}

Finding pipelined_views(const Effort& effort) {
  const Example e{
      .n = 5, .corrupt = {3}, .circuit = three_gates(), .schedule = Schedule::pipelined};
  return ViewCheck(Evidence::exact, effort)
      .against(e, effort.deep ? every_adversary() : Names{"random", "bad-dealer"})
      .rejects(e, flaws::one_mask_for_all_gates())
      .done();
}

Finding pipelined_cost_model(const Effort& effort) {
  return cost_model_of(Schedule::pipelined, effort);
}

}  // namespace

std::vector<Check> pipelined_checks() {
  const Family real{
      .max_q = 6, .seatings = {Seating::paper, Seating::lean}, .schedules = {Schedule::pipelined}};
  Family hybrid = real;
  hybrid.hybrids = true;
  return {{"schedules", schedules},
          outputs_of("pipelined-outputs", real, 60),
          outputs_of("pipelined-hybrid-outputs", hybrid, 60),
          testable({"pipelined-views", pipelined_views},
                   {Judge::exact_views,
                    {{.max_q = 4, .max_gates = 3, .schedules = {Schedule::pipelined}}},
                    {"zero-masks", "one-mask-for-all-gates"}}),
          {"pipelined-cost-model", pipelined_cost_model}};
}

}  // namespace qmpc
