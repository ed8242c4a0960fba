// Every design and option together, under generated adversaries and schedules.

#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

Family with_every_option(Cmpc cmpc, std::vector<Seating> seatings, std::size_t min_q,
                         std::size_t max_q, std::size_t max_gates = 6) {
  return {.min_q = min_q,
          .max_q = max_q,
          .seatings = std::move(seatings),
          .max_gates = max_gates,
          .cmpc = cmpc,
          .schedules = both_schedules,
          .private_outputs = true};
}

Family asynchronously(Seating seating, std::size_t min_q, std::size_t max_q,
                      std::size_t max_gates) {
  Family family = with_every_option(Cmpc::bgw, {seating}, min_q, max_q, max_gates);
  family.network = Network::async;
  return family;
}

}  // namespace

std::vector<Check> crossed_checks() {
  using enum Seating;
  using enum Cmpc;
  const auto large = with_large_circuits;
  return {relations_of("extension-views",
                       {{large(with_every_option(bgw, {lean}, 4, 5)), 10},
                        {large(with_every_option(bgw, {flat}, 4, 8)), 20},
                        {large(with_every_option(bgw, {paper}, 4, 4)), 1},
                        {large(with_every_option(linear, {paper}, 4, 4)), 1},
                        {large(with_every_option(linear, {lean}, 4, 10)), 40},
                        {large(with_every_option(linear, {flat, committee}, 4, 13)), 100},
                        {with_every_option(linear, {lean, flat, committee}, 7, 13), 100}},
                       {"one-mask-for-two-gates", "one-mask-for-two-wires"}),
          relations_of("async-extension-views",
                       {{large(asynchronously(flat, 5, 6, 30)), 30},
                        {asynchronously(flat, 9, 10, 6), 5},
                        {asynchronously(lean, 9, 9, 3), 8},
                        {asynchronously(paper, 9, 9, 1), 1},
                        {large(asynchronously(lean, 9, 9, 30)), 1}},
                       {"one-mask-for-two-wires"}),
          outputs_of("large-linear-outputs",
                     large(with_every_option(linear, {lean, flat, committee}, 7, 13)), 200),
          outputs_of("async-crossed-outputs", asynchronously(flat, 5, 13, 8), 300)};
}

}  // namespace qmpc
