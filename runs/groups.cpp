#include "runs/groups.hpp"

#include <algorithm>
#include <mutex>

#include "runs/parallel.hpp"
#include "runs/transfer.hpp"

namespace qmpc {
namespace {

// A seat that a party has taken in the present step.
struct Booking {
  InstanceId instance;
  SeatId seat;
  PartyId party;
  bool twin;
  std::unique_ptr<Participant::Job> job;
};

struct Step {
  std::vector<Booking> bookings;
  std::map<InstanceId, Roster> rosters;
  Round rounds = 0;
};

// A party that only books its seats, and whose program waits until the whole step has been played.
class GroupedParticipant final : public Participant {
 public:
  GroupedParticipant(PartyId id, bool twin, Step& step, const StepwiseProgram& program)
      : id_(id), twin_(twin), step_(&step), program_(program(*this, twin)) {
    program_.start();
  }
  [[nodiscard]] PartyId id() const override { return id_; }
  [[nodiscard]] bool done() const { return program_.done(); }
  void resume() const { paused_.resume(); }

  Task<> wait(Round rounds) override {
    step_->rounds = rounds;
    const Pause pause{{}, &paused_};
    co_await pause;
  }

 private:
  struct Pause : std::suspend_always {
    std::coroutine_handle<>* paused;
    void await_suspend(std::coroutine_handle<> handle) const { *paused = handle; }
  };
  void take(InstanceId instance, Roster roster, SeatId seat, std::unique_ptr<Job> job) override {
    step_->rosters.try_emplace(instance, std::move(roster));
    step_->bookings.push_back({instance, seat, id_, twin_, std::move(job)});
  }

  PartyId id_;
  bool twin_;
  Step* step_;
  Task<> program_;
  std::coroutine_handle<> paused_;
};

using Bookings = std::span<Booking>;

// The parties of a group, numbered from 1 in the order of their own ids. A world ends with its last
// honest party, so a group that has none gets one without a seat.
class Renumbering {
 public:
  Renumbering(Bookings bookings, const Conditions& conditions) : ids_{trusted_party} {
    for (const Booking& booking : bookings) ids_.push_back(booking.party);
    const auto honest = [&](PartyId id) { return conditions.honest(id); };
    if (std::none_of(ids_.begin() + 1, ids_.end(), honest)) {
      const Roster first = everybody(conditions.corrupt.size() + 1);
      ids_.push_back(*std::ranges::find_if(first, honest));
    }
    std::ranges::sort(ids_);
    ids_.erase(std::ranges::unique(ids_).begin(), ids_.end());
  }
  [[nodiscard]] std::span<const PartyId> ids() const { return ids_; }
  [[nodiscard]] PartyId outer(PartyId id) const { return ids_[id.value()]; }
  [[nodiscard]] PartyId inner(PartyId id) const {
    return PartyId(static_cast<std::size_t>(std::ranges::lower_bound(ids_, id) - ids_.begin()));
  }

 private:
  std::vector<PartyId> ids_;
};

class GroupedRun {
 public:
  GroupedRun(const Conditions& conditions, const World::Probes& probes, std::size_t group)
      : conditions_(&conditions), probes_(&probes), group_(group) {
    report_.meter = Meter(conditions.n);
  }

  RunReport run(const StepwiseProgram& program) {
    Step next;
    std::deque<GroupedParticipant> parties;
    for (const PartyId id : everybody(conditions_->n)) {
      parties.emplace_back(id, false, next, program);
      if (conditions_->has_twins() && !conditions_->honest(id))
        parties.emplace_back(id, true, next, program);
    }
    while (!parties.front().done()) {
      play_step(std::exchange(next, {}));
      for (const GroupedParticipant& party : parties) party.resume();
    }
    return add_up_ranks();
  }

 private:
  void play_step(Step step) {
    std::vector<Booking>& bookings = step.bookings;
    std::ranges::stable_sort(bookings, {}, &Booking::instance);
    std::vector<Bookings> groups;
    for (std::size_t k = 0, first = 0, instances = 0; k < bookings.size(); ++k) {
      const bool last = k + 1 == bookings.size();
      if (!last && bookings[k + 1].instance == bookings[k].instance) continue;
      if (++instances % group_ != 0 && !last) continue;
      groups.push_back(Bookings(bookings).subspan(first, k + 1 - first));
      first = k + 1;
    }

    const auto play = [&](std::size_t g) { play_group(step, groups[g], groups_played_ + g + 1); };
    if (Cluster* const cluster = probes_->cluster) {
      for (std::size_t g = cluster->rank(); g < groups.size(); g += cluster->size()) play(g);
      share_results(groups);
    } else if (probes_->tap) {
      for (std::size_t g = 0; g < groups.size(); ++g) play(g);
    } else {
      parallel_for(groups.size(), play);
    }
    groups_played_ += groups.size();
    now_ += step.rounds;
  }

  void play_group(const Step& step, Bookings bookings, std::size_t number) {
    const Renumbering names(bookings, *conditions_);
    std::vector<std::vector<const Booking*>> by_party(names.ids().size());
    std::map<InstanceId, Roster> rosters;
    for (const Booking& booking : bookings) {
      by_party[names.inner(booking.party).value()].push_back(&booking);
      if (rosters.contains(booking.instance)) continue;
      for (PartyId& id : rosters[booking.instance] = step.rosters.at(booking.instance))
        id = names.inner(id);
    }

    World world(conditions_among(names), probes_for(names, number));
    const RunReport part = world.run([&](Party& party) -> Task<> {
      co_await party.until(now_);
      for (const Booking* own : by_party[party.id().value()]) {
        if (own->twin != world.is_twin(party)) continue;
        party.join(own->instance, &rosters.at(own->instance), own->seat,
                   [&world, own](Seat& me) { return own->job->play(me, world.tools()); });
      }
      co_await party.until(now_ + step.rounds);
    });

    const std::scoped_lock lock(reporting_);
    report_.meter.add(part.meter, 0, names.ids());
    report_.deviations.add(part.deviations);
    for (const auto& [culprit, offence] : part.blames)
      blames_.insert({names.outer(culprit), offence});
    for (const PartyId id : part.stalled) report_.stalled.insert(names.outer(id));
    if (!probes_->finished) return;
    for (const auto& entry : rosters) probes_->finished(entry.first);
  }

  [[nodiscard]] Conditions conditions_among(const Renumbering& names) const {
    const Conditions& c = *conditions_;
    Conditions inner{c.prime, names.ids().size() - 1, {}, c.attack, c.idealised, c.seed};
    inner.cmpc = c.cmpc;
    for (const PartyId id : everybody(inner.n)) {
      if (!c.honest(names.outer(id))) inner.corrupt.insert(id);
    }
    return inner;
  }

  [[nodiscard]] World::Probes probes_for(const Renumbering& names, std::size_t number) const {
    World::Probes inner{.tape_section = number};
    if (!probes_->tap) return inner;
    const auto renumbered = [&names](const auto& watcher) {
      return [&names, &watcher](Round round, Envelope e, const auto&... more) {
        e.from = names.outer(e.from);
        e.to = names.outer(e.to);
        watcher(round, e, more...);
      };
    };
    inner.tap = renumbered(probes_->tap);
    if (probes_->revised) inner.revised = renumbered(probes_->revised);
    if (probes_->blamed) inner.blamed = renumbered(probes_->blamed);
    return inner;
  }

  // Every rank runs all the parties' programs, which is little work, and so needs all results.
  void share_results(const std::vector<Bookings>& groups) const {
    Cluster& cluster = *probes_->cluster;
    const auto for_jobs_of = [&](std::size_t rank, const auto& use) {
      for (std::size_t g = rank; g < groups.size(); g += cluster.size()) {
        for (const Booking& booking : groups[g]) use(*booking.job);
      }
    };
    std::ostringstream own;
    cereal::BinaryOutputArchive writer(own);
    for_jobs_of(cluster.rank(), [&](const Participant::Job& job) { job.save(writer); });
    std::vector<std::string> all = gather(&cluster, std::move(own).str());
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      std::istringstream theirs(std::move(all[rank]));
      cereal::BinaryInputArchive reader(theirs);
      for_jobs_of(rank, [&](Participant::Job& job) { job.load(reader); });
    }
  }

  RunReport add_up_ranks() {
    Cluster* const cluster = probes_->cluster;
    RunReport whole;
    whole.meter = Meter(conditions_->n);
    for (const Meter& meter : gather(cluster, std::move(report_.meter))) whole.meter.add(meter);
    for (const Deviations& part : gather(cluster, report_.deviations)) whole.deviations.add(part);
    for (const auto& log : gather(cluster, blames_)) whole.blames.insert(log.begin(), log.end());
    for (PartySet& ids : gather(cluster, report_.stalled)) whole.stalled.merge(ids);
    whole.cost = whole.meter.cost(conditions_->corrupt, now_);
    return whole;
  }

  const Conditions* conditions_;
  const World::Probes* probes_;

  std::size_t group_;
  Round now_ = 0;
  std::size_t groups_played_ = 0;
  std::mutex reporting_;
  RunReport report_;
  std::set<Blame> blames_;
};

}  // namespace

RunReport run_in_groups(const Conditions& conditions, const World::Probes& probes,
                        std::size_t group, const StepwiseProgram& program) {
  return GroupedRun(conditions, probes, group).run(program);
}

}  // namespace qmpc
