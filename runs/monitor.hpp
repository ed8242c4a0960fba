#pragma once

#include <deque>
#include <map>

#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/process.hpp"
#include "runs/debts.hpp"
#include "runs/linear_dealings.hpp"

namespace qmpc {

// Reads all that the honest parties send in one run, for properties that outputs do not show.
//
// Privacy, in a field so large that random values never meet: every coefficient of an honest
// sharing and every mask is fresh, and no value that only honest seats' rows determine reaches a
// corrupt party. It sees a value itself, and not a sum of such values; the comparison of views
// does.
//
// Conduct: no two honest seats declare different bits or get ready for different values, which
// would be one step from disagreement. And in an asynchronous protocol none says the same twice,
// and each pays its debts.
class Monitor {
 public:
  Monitor(std::uint64_t prime, const PartySet& corrupt, std::size_t quorum_size)
      : field_(prime), corrupt_(&corrupt), debts_(corrupt, quorum_size) {}
  // To be attached to the network in the party's place.
  Process& watch(Process& honest) { return watched_.emplace_back(*this, honest); }
  // Debts are due only once the network has gone quiet.
  [[nodiscard]] std::vector<std::string> faults(bool quiet = true) const;

 private:
  class Watched final : public Process, private Outbox {
   public:
    Watched(Monitor& monitor, Process& party) : monitor_(&monitor), party_(&party) {}
    void receive(Round sent, Envelope&& e) override {
      monitor_->hear(e);
      party_->receive(sent, std::move(e));
    }
    void step(Round now, Outbox& outbox) override {
      now_ = now;
      outbox_ = &outbox;
      party_->step(now, *this);
    }
    [[nodiscard]] Round wake() const override { return party_->wake(); }

   private:
    void post(Envelope&& e, const Origin& origin) override {
      monitor_->see(now_, e, origin);
      outbox_->post(std::move(e), origin);
    }
    void charge(PartyId party, Stage stage, std::uint64_t work) override {
      outbox_->charge(party, stage, work);
    }

    void spend(PartyId party, Stage stage, std::uint64_t steps) override {
      outbox_->spend(party, stage, steps);
    }

    Monitor* monitor_;
    Process* party_;
    Outbox* outbox_ = nullptr;
    Round now_ = 0;
  };

  // One honest dealer's batch.
  struct Dealing {
    Purpose purpose = Purpose::other;
    std::size_t f = 0;
    std::size_t values = 0;  // For each seat.
    SharesBySeat rows{};
    std::vector<SeatId> honest{};
  };
  using Residues = HashSet<std::uint64_t>;

  [[nodiscard]] bool checks_privacy() const { return field_.prime() >> 60U != 0; }
  [[nodiscard]] bool was_seen(Element x) const {
    return told_.contains(x.residue) || opened_.contains(x.residue) || output_.contains(x.residue);
  }
  void hear(const Envelope& e);
  void see(Round now, const Envelope& e, const Origin& origin);
  [[nodiscard]] const char* leak_of(const Dealing& dealing, std::size_t k, bool may_open) const;
  [[nodiscard]] const char* fault_of(const Dealing& dealing, Residues& drawn,
                                     const Residues& shares) const;

  Field field_;
  const PartySet* corrupt_;
  std::deque<Watched> watched_;
  std::map<std::tuple<InstanceId, SeatId, std::uint64_t>, Dealing>
      dealings_;  // By channel or round.
  // A captured election can name an honest holder of a seat to some, and a corrupt one to others.
  std::set<std::pair<InstanceId, SeatId>> captured_seats_;
  LinearDealings linear_;
  Debts debts_;
  // What the corrupt parties got: in openings of the output stage, in other openings, and
  // otherwise.
  Residues output_;
  Residues opened_;
  Residues told_;
  Payload latest_told_;
  Residues their_own_;  // What they have sent. To echo that tells them nothing.
  Payload latest_heard_;
  Residues said_;
  std::map<std::pair<InstanceId, std::uint64_t>, Payload> declared_;
  std::string misconduct_;
};

}  // namespace qmpc
