#pragma once

#include <deque>

#include "adversaries/puppeteer.hpp"
#include "impl/extensions/certified/blueprint.hpp"
#include "impl/extensions/design.hpp"
#include "impl/hybrid/async_hybrid.hpp"
#include "impl/hybrid/hybrid.hpp"
#include "impl/paper/async/whole_party.hpp"
#include "impl/paper/layout.hpp"
#include "impl/paper/quorums/election_sizes.hpp"
#include "runs/derivation.hpp"

namespace qmpc {

inline constexpr std::array<std::string_view, 2> network_names{"sync", "async"};

// Everything about a run but the protocol and its inputs.
struct Conditions {
  std::uint64_t prime = default_prime;
  std::size_t n = 4;
  PartySet corrupt{};
  Attack attack{};
  Idealised idealised{};
  std::uint64_t seed = 1;
  Network network = Network::sync;
  bool monitored = false;       // See Monitor.
  Sizes sizes = Sizes::scaled;  // Of Build-Quorums.
  Cmpc cmpc = Cmpc::bgw;
  Derivation derivation = Derivation::shifts;
  double failure = default_failure;  // That the quorums, and certified sizes, may each have.

  [[nodiscard]] bool honest(PartyId party) const { return !corrupt.contains(party); }
  // Whether a trusted party takes calls.
  [[nodiscard]] bool has_stand_ins() const {
    return idealised.size() > idealised.count(Ideal::quorums);
  }
  [[nodiscard]] bool has_twins() const { return ploy_with(attack, Tactic::twins) != nullptr; }
  // A trusted party reads its tasks from the callers' memory, a coin-aware scheduler reads the
  // corrupt seats', and a monitor reads all messages. So none can be spread over a cluster.
  [[nodiscard]] bool needs_one_process() const {
    return has_stand_ins() || monitored || ploy_with(attack, Tactic::coin_aware) != nullptr ||
           ploy_with(attack, Tactic::coin_split) != nullptr;
  }
  friend bool operator==(const Conditions&, const Conditions&) = default;
};

class Recording;

struct RunReport {
  Cost cost;
  Meter meter;
  Deviations deviations;
  BlameLog blames;   // By any honest party.
  PartySet stalled;  // Honest parties that had not finished when the network went quiet.
  std::vector<std::string> monitor_faults;
};

// n parties, the adversary and the network. Evaluations, properties and views all run in one.
class World {
 public:
  struct Probes {
    // In place of the honest parties' seeded tapes. In a whole run, only of those for the MPC.
    Tape* honest_tape = nullptr;
    Toolbox* tools = nullptr;  // In place of everybody's subprotocols.
    Tap tap{};
    AsyncToolbox* async_tools = nullptr;
    CustomAdversary* custom = nullptr;  // Plays after the attack's own ploys.
    Cluster* cluster =
        nullptr;  // Each rank then runs only its own parties, and all get the report.
    Layout layout{};
    const Quorums* quorums = nullptr;  // In place of the ideal ones of a whole MPC.
    Tape* coin_tape = nullptr;  // In place of the honest parties' tapes for asynchronous coins.
    std::function<void(PartyId, Process&)> before_run{};  // Gets each honest party.
    // What the network is to run in the place of an honest party.
    std::function<Process&(Process&)> wrap{};
    std::uint64_t tape_section = 0;  // In a run in groups, each has its own part of the tapes.
    // Progress: by instance in a run in groups, and otherwise by so many messages.
    std::function<void(InstanceId)> finished{};
    std::function<void(std::size_t)> passed{};
    Recording* recording = nullptr;  // See Recording::attach.
    // Like the tap, these two explain a run, and change nothing in it.
    RevisionWatcher revised{};
    BlameWatcher blamed{};
    // These three are for protocols that are not ours, which may throw or never go quiet.
    std::function<Process&(PartyId, Process&)> guard{};  // As `wrap`, for corrupt parties too.
    const bool* stop = nullptr;                          // See Switchboard::stop_upon.
    std::size_t patience = 0;                            // See BoundedDelay; 0 for no bound.
  };

  World(Conditions conditions, Probes probes);

  [[nodiscard]] const Probes& probes() const { return probes_; }
  [[nodiscard]] const Field& field() const { return field_; }
  // The real subprotocols, but for those that the conditions idealise.
  [[nodiscard]] Toolbox& tools() { return probes_.tools != nullptr ? *probes_.tools : tools_; }

  [[nodiscard]] AsyncToolbox& async_tools() {
    return probes_.async_tools != nullptr ? *probes_.async_tools : async_tools_;
  }

  // A corrupt party's second copy, which the program is to give other inputs.
  [[nodiscard]] bool is_twin(const auto& party) const {
    return twin_tapes_.contains(&party.tape());
  }

  // Every party runs the program; the corrupt ones under the attack. A world runs once.
  RunReport run(const Party::Program& program);
  // Only the caller can tell who has stalled. The scheduler is told the size of a quorum.
  RunReport run_async(const AsyncParty::Program& program, std::size_t quorum_size,
                      const std::function<void()>& inspect = {});
  // Build-Quorums and the MPC in one asynchronous network.
  RunReport run_whole(const WholeParty::Program& program, std::size_t quorum_size,
                      const std::function<void()>& inspect);
  // Handlers and coroutines together, in a synchronous network. `inspect` runs before they are
  // freed.
  RunReport run_dual(const AsyncParty::Program& handlers, const Party::Program& program,
                     const std::function<void()>& inspect);

 private:
  void populate(const Switchboard& network, const auto& make);
  Tape& new_tape(std::string_view label, PartyId id) { return new_tape(label, id, field_); }
  Tape& new_tape(std::string_view label, PartyId id, const Field& field);
  Tape& coin_tape(std::string_view label, PartyId id);
  template <class Process>
  RunReport run_events(std::size_t quorum_size, const std::function<void()>& inspect,
                       const auto& add);
  template <class Process>
  RunReport run_rounds(const std::function<void()>& inspect, const auto&... programs);

  Conditions conditions_;
  Probes probes_;
  Field field_;
  Field building_field_;
  Hybrid tools_;
  AsyncHybrid async_tools_;
  std::deque<SeededTape> tapes_;
  std::set<const Tape*> twin_tapes_;
};

}  // namespace qmpc
