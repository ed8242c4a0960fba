#include <atomic>
#include <barrier>
#include <thread>

#include "impl/runtime/algebra/tests/support.hpp"
#include "impl/runtime/circuits/builtins.hpp"
#include "properties/audit/audit.hpp"
#include "runs/count_run.hpp"
#include "runs/evaluation.hpp"
#include "runs/examples.hpp"

namespace qmpc {

namespace {

// Threads as ranks. They share nothing but these bytes.
struct Mailroom {
  explicit Mailroom(std::size_t ranks)
      : posted(ranks), all_here(static_cast<std::ptrdiff_t>(ranks)) {}
  std::vector<std::vector<Bytes>> posted;
  std::barrier<> all_here;
  std::atomic<std::size_t> next_job = 0;
  std::atomic<std::size_t> bytes_crossed = 0;
};

class ThreadRank final : public Cluster {
 public:
  ThreadRank(Mailroom& room, std::size_t rank) : room_(&room), rank_(rank) {}
  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return room_->posted.size(); }
  std::vector<Bytes> exchange(const std::vector<Bytes>& to_each) override {
    room_->posted[rank_] = to_each;
    room_->bytes_crossed += to_each[(rank_ + 1) % size()].size();
    room_->all_here.arrive_and_wait();
    std::vector<Bytes> mine;
    mine.reserve(size());
    for (const auto& theirs : room_->posted) mine.push_back(theirs[rank_]);
    room_->all_here.arrive_and_wait();
    return mine;
  }
  std::optional<std::size_t> take_job(std::size_t count) override {
    const std::size_t job = room_->next_job++;
    return job < count ? std::optional(job) : std::nullopt;
  }

 private:
  Mailroom* room_;
  std::size_t rank_;
};

// Gives the bytes that crossed between ranks.
std::size_t on_three_ranks(const std::function<void(Cluster&)>& run) {
  Mailroom room(3);
  {
    std::vector<std::jthread> threads;
    threads.reserve(3);
    for (std::size_t rank = 0; rank < 3; ++rank) {
      threads.emplace_back([&, rank] {
        ThreadRank cluster(room, rank);
        run(cluster);
      });
    }
  }
  return room.bytes_crossed;
}

void expect_same_when_spread(const Scenario& scenario, bool messages_cross = true) {
  const Evaluation alone = evaluate(scenario);
  ASSERT_TRUE(alone.faults.empty());
  ASSERT_GT(alone.report.deviations.total, 0U);
  const std::size_t crossed = on_three_ranks([&](Cluster& cluster) {
    const Evaluation spread = evaluate(scenario, {.cluster = &cluster});
    EXPECT_TRUE(spread.faults.empty());
    EXPECT_TRUE(spread.output == alone.output &&
                spread.ideal.effective_inputs == alone.ideal.effective_inputs);
    EXPECT_TRUE(spread.report.meter == alone.report.meter);
    EXPECT_EQ(spread.report.cost.latency, alone.report.cost.latency);
    EXPECT_EQ(spread.report.deviations.total, alone.report.deviations.total);
    EXPECT_TRUE(spread.report.blames == alone.report.blames);
  });
  EXPECT_GT(crossed, messages_cross ? alone.report.cost.bytes_max : 0);
}

TEST(Cluster, ASynchronousRunIsThatOfOneProcess) {
  for (const Seating seating : {Seating::paper, Seating::lean, Seating::flat}) {
    expect_same_when_spread(Example{
        .n = 7, .q = 7, .corrupt = {2, 6}, .attack = attack_named("random"), .seating = seating}
                                .scenario());
  }
}

TEST(Cluster, ARunInGroupsIsThatOfOneProcess) {
  Scenario scenario = Example{.n = 7,
                              .q = 7,
                              .corrupt = {2, 6},
                              .attack = attack_named("random"),
                              .circuit = *builtin_circuit("product", 7)}
                          .scenario();
  scenario.group = 2;
  for (const Schedule schedule : {Schedule::printed, Schedule::pipelined}) {
    scenario.schedule = schedule;
    expect_same_when_spread(scenario, false);
  }
}

TEST(Cluster, ALinearRunIsThatOfOneProcess) {
  Example example{.n = 9,
                  .q = 7,
                  .corrupt = {2, 6},
                  .attack = attack_named("random"),
                  .circuit = *builtin_circuit("product", 9),
                  .cmpc = Cmpc::linear};
  Scenario in_groups = example.scenario();
  in_groups.group = 2;
  expect_same_when_spread(in_groups, false);
  example.seating = Seating::committee;
  expect_same_when_spread(example.scenario());
}

TEST(Cluster, AnAsynchronousRunIsThatOfOneProcess) {
  Attack attack = attack_named("random");
  attack.push_back({Tactic::starve});
  expect_same_when_spread(
      Example{.n = 9, .q = 9, .attack = attack, .network = Network::async}.scenario());
}

TEST(Cluster, BuildQuorumsIsThatOfOneProcess) {
  Scenario scenario =
      Example{.n = 64, .q = 7, .corrupt = {2, 33}, .attack = attack_named("random")}.scenario();
  scenario.conditions.idealised.clear();
  expect_same_when_spread(scenario);
}

TEST(Cluster, ACountIsThatOfOneProcess) {
  const CountTree tree(CountParameters::repaired(300, 270));
  for (const std::size_t flags : {269U, 300U}) {
    const CountRun alone = run_count(tree, flags, {}, 1);
    on_three_ranks([&](Cluster& cluster) {
      const CountRun spread = run_count(tree, flags, {}, 1, &cluster);
      EXPECT_TRUE(spread.fired == (flags == 300) && spread.faults.empty() &&
                  spread.cost == alone.cost);
    });
  }
}

TEST(Cluster, AnAuditIsThatOfOneProcess) {
  const std::vector<std::string> only{"theorem-5", "output-outputs", "receive-rule"};
  const Audit alone = run_audit(only, {});
  on_three_ranks([&](Cluster& cluster) {
    const Audit spread = run_audit(only, {}, &cluster);
    for (const auto& [id, finding] : alone.findings) {
      EXPECT_EQ(spread.findings.at(id).summary, finding.summary);
      EXPECT_TRUE(spread.findings.at(id).controls.at(0).counterexample ==
                  finding.controls.at(0).counterexample);
    }
    EXPECT_EQ(spread.errata.at(0).second.as_printed, alone.errata.at(0).second.as_printed);
  });
}

}  // namespace

}  // namespace qmpc
