#pragma once

#include <map>
#include <set>

#include "impl/paper/quorums/election_sizes.hpp"
#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

struct Poll {
  static constexpr const char* name = "poll";
  static constexpr std::uint32_t gossip = 0;
  static constexpr std::uint32_t enrol = 1;    // From the poller to H(s, poller).
  static constexpr std::uint32_t request = 2;  // From there to H(s, polled).
  static constexpr std::uint32_t release = 3;  // From there to the polled party.
  static constexpr std::uint32_t answer = 4;   // From there to the poller.
  // The label picks the poll list from the pool J(s, poller).
  BOOST_HANA_DEFINE_STRUCT(Poll, (std::uint32_t, step), (Element, string), (std::uint32_t, label),
                           (SeatId, poller), (SeatId, polled));
};

// A party answers everybody who polls it, so no crowd can block a poll. What bounds its load is
// that it is in few pools, whichever labels the corrupt parties choose.
[[nodiscard]] Roster poll_list(const ElectionSizes& sizes, Element string, std::uint32_t label,
                               SeatId poller);

// SRS-to-Quorum, after King, Lonargan, Saia and Trehan; the paper only cites it. From a string that
// most parties know to one that all do, at about sqrt(n) messages each. It is event-driven, and
// runs beside SRS-Agreement, which some honest parties never finish.
// It runs on an instance in which party i has seat i - 1.
class SrsToQuorum final : private Handler {
 public:
  SrsToQuorum(const Channel& me, const ElectionSizes& sizes, Future<Element>& known);
  // Starts this party's own polls. Where polls start in several waves, the party only serves others
  // until then.
  void start_polling();

  Future<Element> adopted;

 private:
  struct List {
    std::uint32_t label;
    Tally answers;
  };
  // While the pool is everybody, one list serves all strings. Otherwise each needs a fresh label,
  // or a rival string could be chosen to suit it.
  [[nodiscard]] Element list_for(Element string) const {
    return sizes_.pool < sizes_.n ? string : Element{};
  }
  void handle(SeatId from, const Payload& payload) override;
  void know(Element string);
  void gossip(Element string);
  void consider(Element string);
  void keep(SeatId from, const Poll& poll);
  [[nodiscard]] std::uint64_t number_of(const Poll& poll) const;
  void relay(SeatId from, const Poll& poll);
  // Whether this makes a majority of H(s, of) that have sent it.
  bool confirmed(SeatId from, const Poll& poll, SeatId of);
  [[nodiscard]] Roster quorum(Element string, SeatId of) const;
  void send(const Roster& to, const Poll& poll) const;

  Channel me_;
  ElectionSizes sizes_;
  std::uint64_t secret_;  // Decides whose gossip is kept.
  bool polling_;
  std::optional<Element> own_;
  std::set<SeatId> gossips_;
  std::set<Element> candidates_;
  std::set<SeatId> enrolled_;
  // Messages that came before this party knew a string; by sender, with enrolments apart.
  std::map<std::pair<SeatId, bool>, std::map<std::uint64_t, Poll>> early_;
  // By step, poller and polled party. A party serves poll^2 of them, so it frees a finished tally.
  std::map<std::uint64_t, Tally> tallies_;
  HashSet<std::uint64_t> confirmed_;
  std::map<Element, List> lists_;
};

}  // namespace qmpc
