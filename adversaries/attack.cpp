#include "adversaries/attack.hpp"

#include <string>

#include "spec/error.hpp"

namespace qmpc {
namespace {

// Generic tampering stays rare, since a seat that garbles everything is thrown out before it gets
// to try anything subtle.
Attack everything() {
  Attack ploys;
  for (auto i = static_cast<std::size_t>(Tactic::fifo); i-- > 0;) {
    const auto tactic = static_cast<Tactic>(i);
    // `random` is released, and stays as it is.
    if (tactic == Tactic::near_miss) continue;
    ploys.push_back({tactic, is_generic(tactic) ? 2U : 15U});
  }
  return ploys;
}

}  // namespace

const std::vector<NamedAttack>& named_attacks() {
  using enum Tactic;
  using enum NamedAttack::Aim;
  static const std::vector<NamedAttack> attacks{
      {"none", "follows the protocol, and only watches", {}},
      {"silent", "never sends anything", {{drop}}},
      {"crash", "stops for good in round 20", {{drop, 100, 20}}},
      {"random", "mixes tactics that change single messages", everything()},
      {"equivocate",
       "tells different seats different things",
       {{split_vote, 50}, {equivocate, 50}}},
      {"rushing", "waits for each seat's message and backs it", {{split_vote, 50}, {mirror, 70}}},
      {"garbage", "sends random bytes and invented messages", {{garbage, 30}, {forge, 30}}},
      {"replay",
       "repeats messages of other rounds, instances and seats",
       {{replay, 20}, {cross_replay, 20}, {duplicate, 20}, {impersonate, 20}}},
      {"flood",
       "sends extra messages, and to instances that do not exist",
       {{flood, 10}, {future_rounds, 20}}},
      {"bad-dealer",
       "deals near-valid and over-degree sharings",
       {{near_valid, 70}, {over_degree, 25}, {wrong_answer, 35}, {false_confirmation, 35}}},
      {"false-complaint",
       "disputes right sharings and right products",
       {{false_complaint}, {false_accusation}, {false_confirmation, 50}}},
      {"wrong-product",
       "deals a consistent sharing of the wrong product",
       {{wrong_product}, {wrong_factor, 20}}},
      {"wrong-share",
       "lies at gadget borders, in openings and between quorums",
       {{wrong_border}, {wrong_opening}, {wrong_relay}}},
      {"non-bit", "puts a non-bit on a corrupt owner's input", {{non_bit}}},
      {"unprompted",
       "sends messages of any type at any time, also where it should be silent",
       {{unprompted}}},
      {"twins", "runs two honest copies of each party, and chooses who hears which", {{twins}}},
      {"reactive", "chooses what to send from the values that it has seen", {{reactive}}},
      {"coin-aware",
       "schedules and votes by what its seats know of the coin",
       {{coin_aware}},
       asynchrony},
      {"starve", "holds back t honest owners for as long as it may", {{starve}}, asynchrony},
      {"starve-links", "holds back a third of the links", {{starve_links}}, asynchrony},
      {"starve-child",
       "pushes a gadget's omissions onto one child quorum, and lies there",
       {{starve_child}, {wrong_border}},
       asynchrony},
      {"split-votes",
       "cuts each quorum in two and backs both halves",
       {{partition}, {split_vote}, {false_confirmation, 50}},
       asynchrony},
      {"steer-coin",
       "holds one party back until the coin is known, then steers it",
       {{isolate}, {partition}, {steer}},
       asynchrony},
      {"ambush",
       "helps some parties on, and leaves the others to finish without it",
       {{ambush}},
       asynchrony},
      {"fifo", "delivers in the order of sending", {{fifo}}, asynchrony},
      {"lifo", "delivers the newest message first", {{lifo}}, asynchrony},
      {"early-flags", "raises all flags before any delivery", {{early_flags}}, asynchrony},
      {"late-flags", "raises a flag only when the network is quiet", {{late_flags}}, asynchrony},
      {"stragglers",
       "keeps t honest parties in Build-Quorums for as long as it may",
       {{stragglers}},
       quorum_building},
      {"break-graph",
       "searches the public graphs for the worst parties to silence",
       {{drop}, {rig_election}},
       quorum_building},
      {"capture",
       "picks its parties after seeing the graphs, and rigs an election",
       {{rig_election}, {wrong_opening}},
       quorum_building},
      {"bias",
       "contributes no randomness to elections, or withholds it",
       {{bias}, {drop, 30}},
       quorum_building},
      {"rival-string", "backs another random string", {{rival_string}}, quorum_building},
      {"flood-polls",
       "floods everybody with strings, and one party with polls",
       {{flood_polls}},
       quorum_building},
  };
  return attacks;
}

const Attack& attack_named(std::string_view name) {
  std::string known;
  for (const NamedAttack& attack : named_attacks()) {
    if (attack.name == name) return attack.ploys;
    known += (known.empty() ? "" : ", ") + std::string(attack.name);
  }
  throw InputError("unknown adversary '" + std::string(name) + "'; choose from " + known);
}

}  // namespace qmpc
