#pragma once

#include <map>
#include <set>

#include <boost/container_hash/hash.hpp>

#include "impl/paper/quorums/election_graph.hpp"
#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

// A message on its way along a path. A path carries one message of each kind and index.
struct Hop {
  static constexpr const char* name = "path.hop";
  static constexpr std::uint32_t elected = 0;  // Up one hop: the path has won this slot below.
  static constexpr std::uint32_t roster = 1;   // Down: its seat, and (seat, party) of others.
  static constexpr std::uint32_t result = 2;   // Up: the winning seats, or the string.
  static constexpr std::uint32_t pass_up = 3;  // For the party of the path in `numbers`.
  static constexpr std::uint32_t pass_down = 4;
  BOOST_HANA_DEFINE_STRUCT(Hop, (std::uint32_t, kind), (std::uint32_t, index), (Path, path),
                           (std::uint32_t, station), (Values, values),
                           (std::vector<std::uint32_t>, numbers));

  [[nodiscard]] bool goes_down() const { return kind == roster || kind == pass_down; }
};

// Sendhop, Send and MessagePass (Section 7.3) at one party, for all the s-nodes that it is in.
// It runs on an instance in which party i has seat i - 1.
class Router final : private Handler {
 public:
  // Called when a message reaches the last station in its direction.
  using Arrival = std::function<void(const Hop&)>;
  Router(const Channel& me, const ElectionGraph& graph, Arrival arrived);

  // Send: this party, at the hop's station, passes it to the next one, and so on to the end.
  void send(Hop hop) const;
  // MessagePass between two seats of one election. Everybody on the way can read the values.
  void message_pass(const Path& from, const Path& to, std::uint32_t index, Values values) const;

 private:
  void handle(SeatId from, const Payload& payload) override;
  [[nodiscard]] bool conforms(const Hop& hop) const;
  [[nodiscard]] std::optional<std::size_t> position(const Path& path, std::size_t station) const;
  // The parties at `other` that this party, at `station`, is linked to.
  [[nodiscard]] Roster linked(const Path& path, std::size_t station, std::size_t other,
                              bool listening) const;
  void accept(const Hop& hop);
  // Each station has its own List. On a common one, a path that this party has relayed would let a
  // result reach it as a witness before it knows the seat.
  using Listed = std::pair<Path, std::uint32_t>;
  void permit(const Listed& path);
  [[nodiscard]] bool counts_win(const Hop& hop);

  Channel me_;
  const ElectionGraph* graph_;
  Arrival arrived_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> positions_;  // By layer and node.
  std::set<Listed> list_;                                                 // The permissible paths.
  // By party, length and station: the elections below that it has won.
  std::map<std::tuple<std::uint32_t, std::size_t, std::uint32_t>, std::set<Path>> wins_;
  // The paper drops a message whose path is not on the List. Asynchronously it may only be early.
  std::multimap<Listed, Hop> early_;
  HashMap<Path, Tally, boost::hash<Path>> tallies_;
};

}  // namespace qmpc
