#pragma once

#include "impl/extensions/certified/blueprint.hpp"
#include "runs/world.hpp"

namespace qmpc {

struct QuorumBuilding {
  // What the honest parties did in one election.
  struct Election {
    std::size_t layer = 0;
    std::map<SeatId, Path> honest_seats;
    std::set<std::vector<std::uint32_t>> winners;  // One list, unless they disagree.
    bool finished_short = false;                   // Some seat finished without knowing all others.
    bool legitimate = false;                       // The honest seats are overwhelming.
  };

  RunReport report;
  Sizes sizes = Sizes::scaled;  // Scaled ones that take all the parties are the printed ones.
  std::optional<CertifiedSizes> certified;
  std::size_t layers = 0;  // Of elections.
  std::map<std::size_t, Election> elections;
  std::size_t bad_elections = 0;
  std::size_t informed = 0;      // Honest parties that SRS-Agreement gave the commonest string.
  std::optional<Values> string;  // Set if all honest parties adopted the same one.
};

// What is public for these conditions and t corrupt parties.
[[nodiscard]] Blueprint blueprint_of(const Conditions& conditions, std::size_t t);
// The chance that Build-Quorums fails, whoever is corrupt. Only certified sizes have such a bound.
[[nodiscard]] std::optional<double> building_risk(const Conditions& conditions);
// What a run that builds its quorums takes for granted beyond the threat model.
[[nodiscard]] std::vector<std::string> assumptions(const Conditions& conditions);

// One party's Build-Quorums: Protocol 14, or at certified sizes the direct agreement. Only the
// latter gives a string of `length` elements. That of Protocol 14 has one.
struct Builder {
  Builder(AsyncParty& party, std::shared_ptr<const Roster> everyone, const Blueprint& blueprint,
          AsyncToolbox* tools, std::size_t length);

  Future<Values> drawn;
  Future<Values> adopted;
  Channel me;
  std::optional<BuildQuorums> printed;
  std::optional<DirectAgreement> direct;
};

// The round in which a synchronous MPC starts.
[[nodiscard]] Round deadline_of(const Blueprint& blueprint, const Blocks& tools);

// The parties of one run of Build-Quorums, and what the honest ones get.
class Builders {
 public:
  // With a quorum size, the string is for such quorums, and each party is charged for reading it.
  Builders(const Conditions& conditions, const Blueprint& blueprint, World& world,
           std::size_t quorum_size);
  Builder& start(AsyncParty& party);
  Task<> keep_time(Party& party);
  // To be called while the parties still exist.
  void inspect();
  [[nodiscard]] QuorumBuilding result(RunReport report);

 private:
  void record_direct(PartyId party, const DirectAgreement& agreement);

  const Conditions* conditions_;
  const Blueprint* blueprint_;
  World* world_;
  std::size_t quorum_size_;
  std::shared_ptr<const Roster> everyone_;
  std::map<const Tape*, Builder*> by_tape_;  // A twin has another tape than its party.
  std::map<PartyId, Builder*> honest_;
  std::map<Values, std::size_t> drawn_;  // How many honest parties got each string.
  std::map<Values, std::size_t> adopted_;
  QuorumBuilding result_;
};

// The real Build-Quorums by itself. It always runs over the default field. Nobody is blamed, since
// committees may be bad by design. Synchronously, a string counts only if it came by the deadline.
[[nodiscard]] QuorumBuilding build_quorums(Conditions conditions, const Blueprint& blueprint,
                                           const World::Probes& probes = {},
                                           std::size_t quorum_size = 0);

// SRS-to-Quorum by itself. All but the last `ignorant` parties start with one string.
[[nodiscard]] QuorumBuilding hand_off(const Conditions& conditions, const ElectionSizes& sizes,
                                      std::size_t ignorant, Tap tap = {});

[[nodiscard]] ElectionGraph scaled_graph(const Conditions& conditions, std::size_t t);

// Honest winners of legitimate elections who did not get their seats on the next layer.
[[nodiscard]] std::size_t lost_winners(const ElectionGraph& graph, const QuorumBuilding& built);

// Sizes at which one corrupt party can spoil no committee, link or poll. From n = 24 they have
// layers.
[[nodiscard]] Blueprint smallest_blueprint(const Conditions& conditions);

}  // namespace qmpc
