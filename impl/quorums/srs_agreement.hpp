#pragma once

#include "impl/net/party.hpp"
#include "impl/quorums/elect_subcommittee.hpp"
#include "impl/quorums/router.hpp"

namespace qmpc {

// Elect-Subcommittee (Protocol 16) and SRS-Agreement (Protocol 17) at one party, in either network.
// Identities and results travel through the s-nodes. Shares go directly, since s-nodes can read
// them.
class SrsAgreement {
 public:
  // One of this party's seats in an election.
  struct Candidacy {
    SeatId seat;
    std::shared_ptr<Roster> roster;  // A seat whose holder is unknown points at this party itself.
    std::size_t known = 0;
    AsyncToss* toss = nullptr;
    std::optional<std::vector<std::uint32_t>> winners{};
  };

  // With asynchronous tools it starts at once. Without, `keep_time` must run too.
  SrsAgreement(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
               AsyncToolbox* tools);
  Task<> keep_time(Party& party, Toolbox& tools);
  // The round by which the results of this layer have arrived.
  [[nodiscard]] static Round rounds(const ElectionSizes& sizes, std::size_t layer,
                                    const Toolbox& tools);

  // Almost every honest party gets the same one. Some may get another, or none.
  Future<Element> string;

  [[nodiscard]] const std::map<Path, Candidacy>& candidacies() const { return candidacies_; }

 private:
  // What a member of s(A) knows of the election at A.
  struct Witness {
    std::vector<Path> seats;  // Empty while unknown.
    Tally results;
    std::vector<std::uint32_t> winners{};
    std::vector<bool> passed_on{};
  };
  Witness& witness_of(const Path& path);
  void arrive(const Hop& hop);
  void learn_seat(const Hop& hop);
  void learn_result(const Hop& hop);
  void pass_on_winners(Witness& witness);
  void tell_roster(const Witness& witness, std::size_t to,
                   const std::vector<std::size_t>& seats) const;

  void learn_roster(const Path& path, const std::vector<std::uint32_t>& numbers);
  Task<> stand(Seat& me, Toolbox& tools, Path path);
  [[nodiscard]] std::size_t tosses(const Path& path) const;
  void report(const Path& path, const Values& tossed);

  AsyncParty* party_;
  const ElectionGraph* graph_;
  AsyncToolbox* async_tools_;
  Router router_;
  std::map<std::size_t, Witness> witnesses_;  // By election number.
  std::map<Path, Candidacy> candidacies_;
};

}  // namespace qmpc
