#include "runs/groups.hpp"

#include <algorithm>
#include <mutex>

#include "runs/parallel.hpp"
#include "runs/transfer.hpp"

namespace qmpc {
namespace {

// Keeps a party's program waiting until all its turns of the step have been played.
struct WaitingRoom final : Venue {
  WaitingRoom(PartyId id, bool is_twin) : party(id), twin(is_twin) {}

  struct Wait : std::suspend_always {
    WaitingRoom* room;
    void await_suspend(std::coroutine_handle<> handle) const { room->paused = handle; }
  };

  Task<> play(Round length, std::vector<Turn>& due) override {
    rounds = length;
    turns = &due;
    const Wait wait{{}, this};
    co_await wait;
  }

  PartyId party;
  bool twin;
  Task<> program;
  std::coroutine_handle<> paused;
  Round rounds = 0;
  std::vector<Turn>* turns = nullptr;
};

struct Booking {
  InstanceId instance;
  const WaitingRoom* room;
  Turn* turn;
};
using Bookings = std::span<const Booking>;

// The parties of a group, numbered from 1 in the order of their own ids. A world ends with its last
// honest party, so a group that has none gets one without a seat.
class Renumbering {
 public:
  Renumbering(Bookings bookings, const Conditions& conditions) : ids_{trusted_party} {
    for (const Booking& booking : bookings) ids_.push_back(booking.room->party);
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
  GroupedRun(const Conditions& conditions, const World::Probes& probes, const Plan& plan,
             std::size_t group)
      : conditions_(&conditions), probes_(&probes), plan_(&plan), group_(group) {
    report_.meter = Meter(conditions.n);
  }

  RunReport run(const VenueProgram& program) {
    std::deque<WaitingRoom> rooms;
    for (const PartyId id : everybody(conditions_->n)) {
      rooms.emplace_back(id, false);
      if (conditions_->has_twins() && !conditions_->honest(id)) rooms.emplace_back(id, true);
    }
    for (WaitingRoom& room : rooms) (room.program = program(room, room.party, room.twin)).start();
    while (!rooms.front().program.done()) {
      play_step(rooms);
      now_ += rooms.front().rounds;
      for (const WaitingRoom& room : rooms) room.paused.resume();
    }
    return add_up_ranks();
  }

 private:
  void play_step(const std::deque<WaitingRoom>& rooms) {
    std::vector<Booking> bookings;
    for (const WaitingRoom& room : rooms) {
      for (Turn& turn : *room.turns) bookings.push_back({turn.instance, &room, &turn});
    }
    std::ranges::stable_sort(bookings, {}, &Booking::instance);
    std::vector<Bookings> groups;
    for (std::size_t k = 0, first = 0, instances = 0; k < bookings.size(); ++k) {
      const bool last = k + 1 == bookings.size();
      if (!last && bookings[k + 1].instance == bookings[k].instance) continue;
      if (++instances % group_ != 0 && !last) continue;
      groups.push_back(Bookings(bookings).subspan(first, k + 1 - first));
      first = k + 1;
    }

    const Round rounds = rooms.front().rounds;
    const auto play = [&](std::size_t g) { play_group(groups[g], rounds, groups_played_ + g + 1); };
    if (Cluster* const cluster = probes_->cluster) {
      for (std::size_t g = cluster->rank(); g < groups.size(); g += cluster->size()) play(g);
      share_results(groups);
    } else if (probes_->tap) {
      for (std::size_t g = 0; g < groups.size(); ++g) play(g);
    } else {
      parallel_for(groups.size(), play);
    }
    groups_played_ += groups.size();
  }

  void play_group(Bookings bookings, Round rounds, std::size_t number) {
    const Renumbering names(bookings, *conditions_);
    const std::size_t n = names.ids().size() - 1;
    std::vector<std::array<std::vector<Turn>, 2>> turns(n + 1);
    const auto turns_of = [&](const Booking& booking) -> std::vector<Turn>& {
      return turns[names.inner(booking.room->party).value()].at(booking.room->twin ? 1 : 0);
    };
    std::map<InstanceId, Roster> rosters;
    for (const Booking& booking : bookings) {
      turns_of(booking).push_back(std::move(*booking.turn));
      if (rosters.contains(booking.instance)) continue;
      for (PartyId& id : rosters[booking.instance] = roster_of(*plan_, booking.instance))
        id = names.inner(id);
    }

    World world(conditions_among(names), probes_for(names, number));
    const SideBySide::Rosters roster = [&](InstanceId instance) { return rosters.at(instance); };
    const RunReport part = world.run([&](Party& party) -> Task<> {
      co_await party.until(now_);
      SideBySide venue(party, world.tools(), *plan_, roster);
      co_await venue.play(rounds, turns[party.id().value()].at(world.is_twin(party) ? 1 : 0));
    });
    for (std::size_t k = bookings.size(); k-- > 0;) {
      *bookings[k].turn = std::move(turns_of(bookings[k]).back());
      turns_of(bookings[k]).pop_back();
    }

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
    for (const PartyId id : everybody(inner.n)) {
      if (!c.honest(names.outer(id))) inner.corrupt.insert(id);
    }
    return inner;
  }

  [[nodiscard]] World::Probes probes_for(const Renumbering& names, std::size_t number) const {
    World::Probes inner{.tape_section = number};
    if (!probes_->tap) return inner;
    inner.tap = [this, &names](Round round, Envelope e) {
      e.from = names.outer(e.from);
      e.to = names.outer(e.to);
      probes_->tap(round, e);
    };
    return inner;
  }

  // Every rank runs all the parties' programs, which is little work, and so needs all results.
  void share_results(const std::vector<Bookings>& groups) const {
    Cluster& cluster = *probes_->cluster;
    const auto for_turns_of = [&](std::size_t rank, const auto& use) {
      for (std::size_t g = rank; g < groups.size(); g += cluster.size()) {
        for (const Booking& booking : groups[g]) use(booking.turn->held);
      }
    };
    std::vector<Held> own;
    for_turns_of(cluster.rank(), [&](Held& held) { own.push_back(std::move(held)); });
    std::vector<std::vector<Held>> all = gather(&cluster, std::move(own));
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      auto next = all[rank].begin();
      for_turns_of(rank, [&](Held& held) { held = std::move(*next++); });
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
  const Plan* plan_;
  std::size_t group_;
  Round now_ = 0;
  std::size_t groups_played_ = 0;
  std::mutex reporting_;
  RunReport report_;
  std::set<Blame> blames_;
};

}  // namespace

RunReport run_in_groups(const Conditions& conditions, const World::Probes& probes, const Plan& plan,
                        std::size_t group, const VenueProgram& program) {
  return GroupedRun(conditions, probes, plan, group).run(program);
}

}  // namespace qmpc
