#pragma once

#include "impl/paper/quorums/router.hpp"
#include "impl/paper/quorums/simple_elect.hpp"
#include "impl/runtime/net/party.hpp"

namespace qmpc {

// Elect-Subcommittee (Protocol 16) at one party, for all elections of the graph and in either
// network. A party is a candidate in some elections, and a witness of others as a member of their
// s-node. Identities and results travel through the s-nodes. Shares go directly, since the members
// of an s-node could read them.
class ElectSubcommittee {
 public:
  // One of this party's seats in an election.
  struct Candidacy {
    SeatId seat;
    std::shared_ptr<Roster> roster;  // A seat whose holder is unknown points at this party itself.
    std::size_t known = 0;
    AsyncToss* toss = nullptr;
    std::optional<std::vector<std::uint32_t>> winners{};
  };

  virtual ~ElectSubcommittee() = default;
  [[nodiscard]] const ElectionGraph& graph() const { return *graph_; }
  [[nodiscard]] const std::map<Path, Candidacy>& candidacies() const { return candidacies_; }

 protected:
  ElectSubcommittee(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
                    AsyncToolbox* tools);
  // Takes the party's seats on the first layer. With asynchronous tools their elections start at
  // once, and each later one as soon as the party learns of its seat there.
  void take_first_seats();
  // Synchronously the caller starts each layer, after the s-nodes have sent its rosters down.
  void hold_elections(Party& party, Toolbox& tools, std::size_t layer);
  void tell_rosters(std::size_t layer) const;
  [[nodiscard]] const Router& router() const { return router_; }

  // What differs on the top layer: how many values a committee tosses, what a candidate reports of
  // them, and what a witness does with the report of a majority.
  [[nodiscard]] virtual std::size_t tosses(const Path& path) const;
  virtual void report(const Path& path, const Values& tossed);
  virtual void accept(const Hop& result);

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

  AsyncParty* party_;
  const ElectionGraph* graph_;
  AsyncToolbox* async_tools_;
  Router router_;
  std::map<std::size_t, Witness> witnesses_;  // By election number.
  std::map<Path, Candidacy> candidacies_;
};

}  // namespace qmpc
