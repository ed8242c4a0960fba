#pragma once

#include <deque>

#include "runs/world.hpp"

namespace qmpc::test {

// Stands between the network and code that is not ours. It ends a run that would not end, and
// names the mistakes that the runtime would pass over. If a corrupt party's copy of the code makes
// one, that party just falls silent: the adversary may have lied to it.
class Supervisor {
 public:
  Supervisor(const Conditions& conditions, std::size_t max_steps)
      : conditions_(&conditions),
        max_steps_(max_steps),
        latest_((conditions.n + 1) * (conditions.n + 1)) {}

  void attach(World::Probes& probes);
  // The party waits for a simulator's other seats, which resume it behind the network's back.
  void wake_next_round(PartyId party) { restless_.insert(party); }
  // All honest parties have their outputs. They get some more steps, in which to go quiet.
  void wind_down() { max_steps_ = std::min(max_steps_, 2 * steps_ + 1000); }

  [[nodiscard]] bool cut() const { return stop_; }
  // The most that one honest party has seen.
  [[nodiscard]] std::size_t coins() const { return coins_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  struct Mistake {
    SeatId seat;
    std::string what;
  };
  // The first of an honest party, which ended the run.
  [[nodiscard]] const std::optional<Mistake>& mistake() const { return mistake_; }
  // The first blame of one honest party by another, with the message that led to it; or empty.
  [[nodiscard]] const std::string& wrong_blame() const { return wrong_blame_; }
  // The first message between honest parties that found no handler; or empty.
  [[nodiscard]] const std::string& unheard() const { return unheard_; }

 private:
  class Guard final : public Process, private Outbox {
   public:
    Guard(Supervisor& supervisor, PartyId id, Process& party)
        : supervisor_(&supervisor), id_(id), party_(&party) {}
    void receive(Round sent, Envelope&& envelope) override;
    [[nodiscard]] const AsyncSeat* seat_for(const Envelope& envelope) const override {
      return party_->seat_for(envelope);
    }
    void step(Round now, Outbox& outbox) override;
    [[nodiscard]] Round wake() const override;

   private:
    void post(Envelope&& envelope, const Origin& origin) override;
    void charge(PartyId party, Stage stage, std::uint64_t work) override {
      outbox_->charge(party, stage, work);
    }
    void spend(PartyId party, Stage stage, std::uint64_t steps) override {
      outbox_->spend(party, stage, steps);
    }
    void saw_coin(InstanceId instance, std::uint64_t channel, bool coin) override {
      if (honest()) supervisor_->coins_ = std::max(supervisor_->coins_, ++coins_);
      outbox_->saw_coin(instance, channel, coin);
    }
    [[nodiscard]] bool honest() const { return supervisor_->conditions_->honest(id_); }
    void count_step();
    void halt(const std::string& mistake);

    Supervisor* supervisor_;
    PartyId id_;
    Process* party_;
    Outbox* outbox_ = nullptr;
    Round now_ = 0;
    bool halted_ = false;
    std::size_t coins_ = 0;
    std::size_t steps_ = 0;       // Of a corrupt party. Honest ones are counted together.
    std::vector<Round> told_in_;  // By seat: the latest round in which it was sent something.
  };

  [[nodiscard]] std::size_t link(PartyId from, PartyId to) const {
    return from.value() * (conditions_->n + 1) + to.value();
  }
  void note_blame(Round round, const Envelope& blame, Offence offence);

  const Conditions* conditions_;
  std::size_t max_steps_;
  std::size_t steps_ = 0;
  std::size_t coins_ = 0;
  bool stop_ = false;
  std::optional<Mistake> mistake_;
  std::string wrong_blame_;
  std::vector<Payload> latest_;  // That each honest party has got from each; see `link`.
  std::string unheard_;
  PartySet restless_;
  std::deque<Guard> guards_;
};

// What the exception that is being handled says.
[[nodiscard]] std::string current_complaint();

}  // namespace qmpc::test
