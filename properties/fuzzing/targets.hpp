#pragma once

#include "properties/engine/family.hpp"

namespace qmpc {

// What the long searches attack: every protocol, in both networks.
struct Target {
  Family family;
  std::size_t share;  // Of 10,000 generated attacks. A slow protocol gets few.
};

inline std::vector<Target> with_extensions(std::vector<Target> targets) {
  for (Target& each : targets) {
    each.family.private_outputs = each.family.subject == "mpc";
    each.family.schedules = both_schedules;
  }
  return targets;
}

inline const std::vector<Target>& all_targets() {
  using enum Seating;
  constexpr Network async = Network::async;
  static const std::vector<Target> targets = with_extensions(
      {{{"vss-share", 4, 9}, 1000},
       {{"ba", 4, 10}, 900},
       {{"gradecast", 4, 8}, 190},
       {{"graded-vss", 4, 8}, 300},
       {async_family("thresh-count", 9, 9), 10},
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
       {async_family("vss-share", 5, 10), 900},
       {async_family("crusader", 5, 10), 300},
       {async_family("broadcast", 5, 9), 500},
       {async_family("vss-reconst", 5, 13), 600},
       {async_family("ba", 5, 6), 80},
       {async_family("quorum-ba", 9, 9), 20},
       {async_family("common-subset", 5, 6), 130},
       {async_family("coin", 5, 6), 100},
       {async_family("gen-rand", 5, 6), 130},
       {async_family("cmpc", 5, 5, 3), 60},
       {async_family("input", 9, 9), 25},
       {async_family("gadget", 9, 9), 10},
       {async_family("output", 9, 9), 80},
       {{.min_q = 5, .max_q = 5, .seatings = {flat}, .max_gates = 2, .network = async}, 10},
       {{.min_q = 9, .max_q = 9, .max_gates = 2, .network = async}, 2},
       {{.min_q = 9, .max_q = 9, .max_gates = 2, .hybrids = true, .network = async}, 2},
       {{.subject = "build-quorums", .min_q = 5, .network = async, .parties = 24}, 1}});
  return targets;
}

}  // namespace qmpc
