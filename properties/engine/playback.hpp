#pragma once

#include "runs/scenario.hpp"

namespace qmpc {

// One honest party of a recorded run, played again by itself. What it hears may be changed at
// will, as if everybody else were corrupt, and a trial costs only that party's work.
class Playback {
 public:
  // The party in one trial. What it sends goes nowhere.
  class Listener final : private Outbox {
   public:
    Listener(Process& party, std::size_t n) : party_(&party), n_(n) {}
    void tell(Envelope message);
    [[nodiscard]] std::size_t longest_sent() const { return longest_; }  // In bytes.

   private:
    friend class Playback;
    void run_until(Round round);
    void post(Envelope&& envelope, const Origin& origin) override;

    Process* party_;
    std::size_t n_;
    Round now_ = 0;
    std::size_t longest_ = 0;
  };
  // Tells the listener this recorded message, or anything else in its place.
  using Teller = std::function<void(const Envelope&, Listener&)>;

  Playback(Scenario scenario, PartyId party);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] std::size_t messages() const { return heard_.size(); }
  [[nodiscard]] std::size_t seats() const { return seats_; }  // Of the largest instance.
  // `at_end` runs while the party still exists. Whatever the party throws comes out of here.
  void play(const Teller& teller, const std::function<void(const Listener&)>& at_end = {}) const;

 private:
  Scenario scenario_;
  PartyId party_;
  std::vector<std::pair<Round, Envelope>> heard_;
  std::size_t seats_ = 0;
};

// The fields of a message at any depth, as numbers: lengths, seats and flags, and the first
// element.
class Dials {
 public:
  enum class Kind : std::uint8_t { element, number, length };
  struct Dial {
    Kind kind;
    std::uint64_t value;
  };

  Dials(const Field& field, Payload payload);
  [[nodiscard]] const std::vector<Dial>& all() const { return dials_; }
  // The message with one of them set. A list grows by zeros.
  [[nodiscard]] Payload turned(std::size_t dial, std::uint64_t value) const;

 private:
  const Field* field_;
  Payload payload_;
  std::vector<Dial> dials_;
};

}  // namespace qmpc
