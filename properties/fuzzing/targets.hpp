#pragma once

#include "properties/engine/family.hpp"

namespace qmpc {

// What the long searches attack: every protocol, in both networks.
struct Target {
  Family family;
  std::size_t share;  // Of 10,000 generated attacks. A slow protocol gets few.
};

inline std::vector<Target> with_private_outputs(std::vector<Target> targets) {
  for (Target& each : targets) each.family.private_outputs = each.family.subject == "mpc";
  return targets;
}

inline const std::vector<Target>& all_targets() {
  using enum Seating;
  constexpr Network async = Network::async;
  static const std::vector<Target> targets = with_private_outputs(
      {{{"vss-share", 4, 9}, 1000},
       {{"ba", 4, 10}, 900},
       {{"gradecast", 4, 8}, 190},
       {{"graded-vss", 4, 8}, 300},
       {{.subject = "thresh-count", .min_q = 9, .max_q = 9, .network = async}, 10},
       {{"broadcast", 4, 10}, 700},
       {{"vss-reconst", 4, 13}, 600},
       {{"gen-rand", 4, 8}, 600},
       {{"input", 4, 8}, 600},
       {{"cmpc", 4, 8, {lean}, 4}, 400},
       {{"gadget", 4, 7}, 400},
       {{"gadget", 4, 4, {paper}}, 20},
       {{"output", 4, 10}, 300},
       {{"feldman-micali", 4, 8}, 300},
       {{"mpc", 4, 5, {lean, flat}, 3}, 150},
       {{"mpc", 4, 4, {paper}, 2}, 10},
       {{.subject = "cmpc", .max_q = 10, .cmpc = Cmpc::linear}, 200},
       {{.max_q = 8, .seatings = {lean, flat, committee}, .max_gates = 10, .cmpc = Cmpc::linear},
        295},
       {{.max_q = 4, .seatings = {paper}, .max_gates = 2, .cmpc = Cmpc::linear}, 5},
       {{.max_q = 5, .max_gates = 3, .hybrids = true}, 60},
       {{.subject = "build-quorums", .parties = 24}, 8},
       {{.subject = "build-quorums", .hybrids = true, .parties = 96}, 2},
       {{.subject = "vss-share", .min_q = 5, .max_q = 10, .network = async}, 900},
       {{.subject = "crusader", .min_q = 5, .max_q = 10, .network = async}, 300},
       {{.subject = "broadcast", .min_q = 5, .max_q = 9, .network = async}, 500},
       {{.subject = "vss-reconst", .min_q = 5, .max_q = 13, .network = async}, 600},
       {{.subject = "ba", .min_q = 5, .max_q = 6, .network = async}, 80},
       {{.subject = "quorum-ba", .min_q = 9, .max_q = 9, .network = async}, 20},
       {{.subject = "common-subset", .min_q = 5, .max_q = 6, .network = async}, 130},
       {{.subject = "coin", .min_q = 5, .max_q = 6, .network = async}, 100},
       {{.subject = "gen-rand", .min_q = 5, .max_q = 6, .network = async}, 130},
       {{.subject = "cmpc", .min_q = 5, .max_q = 5, .max_gates = 3, .network = async}, 60},
       {{.subject = "input", .min_q = 9, .max_q = 9, .network = async}, 25},
       {{.subject = "gadget", .min_q = 9, .max_q = 9, .network = async}, 10},
       {{.subject = "output", .min_q = 9, .max_q = 9, .network = async}, 80},
       {{.min_q = 5, .max_q = 5, .seatings = {flat}, .max_gates = 2, .network = async}, 10},
       {{.min_q = 9, .max_q = 9, .max_gates = 2, .network = async}, 2},
       {{.min_q = 9, .max_q = 9, .max_gates = 2, .hybrids = true, .network = async}, 2},
       {{.subject = "build-quorums", .min_q = 5, .network = async, .parties = 24}, 1}});
  return targets;
}

}  // namespace qmpc
