#include "runs/examples.hpp"

namespace qmpc {

Scenario Example::scenario() const {
  Scenario s;
  s.subject = subject;
  s.conditions = {prime, n, {}, attack, {}, seed, network};
  for (const std::size_t id : corrupt) s.conditions.corrupt.emplace(id);
  if (in_quorums(seating)) s.conditions.idealised = {Ideal::quorums};
  s.quorum_size = q;
  s.seating = seating;
  s.conditions.cmpc = cmpc;
  s.corrupt_seats = s.committee().f;
  if (s.has_schedule()) s.schedule = schedule;
  s.circuit_name = "example";
  s.circuit = circuit;
  s.inputs = random_inputs(circuit, Field(prime), seed);
  validate(s);
  return s;
}

}  // namespace qmpc
