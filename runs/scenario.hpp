#pragma once

#include <string>

#include "impl/paper/gadget.hpp"
#include "runs/numbers.hpp"
#include "runs/view_method.hpp"
#include "runs/world.hpp"
#include "spec/integers.hpp"

namespace qmpc {

// For each input number its name, or the empty one; and for each output name, which value it is.
struct CircuitNames {
  std::vector<std::string> inputs;
  std::map<std::string, std::size_t> outputs;
  friend bool operator==(const CircuitNames&, const CircuitNames&) = default;
};

// One input number, as people give it. A party's wires are those of its numbers, in their order.
struct InputSlot {
  PartyId owner;
  std::size_t wires = 1;
  friend bool operator==(const InputSlot&, const InputSlot&) = default;
};

// For each party up to the last owner. One that owns nothing has a wire that no gate reads.
[[nodiscard]] std::vector<std::size_t> widths_by_party(const std::vector<InputSlot>& slots);

// A comparison of the real and the ideal views, in such detail that `replay` can repeat it.
struct ViewTest {
  using Method = ViewMethod;
  static constexpr std::array<std::string_view, 4> method_names{"exact", "exhaustive", "sampled",
                                                                "relations"};

  Method method = Method::exact;
  std::uint64_t seed = 1;
  // Of each world: the exact method's probes, the sample that is measured, or the confirmations of
  // a relation.
  std::size_t runs = 0;
  std::vector<std::string> subjects{};  // Those that run side by side, if not just the scenario's.
  friend bool operator==(const ViewTest&, const ViewTest&) = default;
};

// A run as a value: it fixes every message.
struct Scenario {
  std::string subject = "mpc";  // The protocol that runs; see runs/trials/subjects.hpp.
  Conditions conditions;
  std::size_t quorum_size = 4;
  std::size_t corrupt_seats = 1;  // What ideal Build-Quorums puts into each quorum.
  Seating seating = Seating::paper;
  std::string circuit_name;
  Circuit circuit;
  CircuitNames names;
  BitOrder bit_order = BitOrder::lsb;
  bool is_signed = false;
  std::vector<InputSlot> slots{};            // Empty if party i owns just number i.
  std::optional<IntegerCircuit> integers{};  // What the circuit was lowered from.
  std::vector<Values> inputs;                // The wires of each party.
  std::optional<std::size_t> group{};  // See groups.hpp; 0 is all at once. None is by the size.
  Schedule schedule = Schedule::pipelined;
  std::optional<ViewTest> views{};  // The comparison that this scenario failed.
  std::string
      control{};  // A flaw that the honest parties are to have; see properties/engine/flaws.hpp.

  std::size_t quorum_count = 0;  // Of the disjoint seating; 0 for as many as fit.

  [[nodiscard]] Notation notation() const {
    return {circuit.domain, bit_order, is_signed, conditions.prime};
  }
  [[nodiscard]] std::vector<InputSlot> input_slots() const;
  // From the wires of each party to those of each number.
  [[nodiscard]] std::vector<Values> numbers_in(const std::vector<Values>& by_party) const;

  // A quorum, with the f that the subject is built for: asynchronously that is q/8 where quorums
  // talk to each other, and q/4 for a committee by itself.
  [[nodiscard]] Committee committee() const;
  [[nodiscard]] Design design() const {
    return {seating, conditions.cmpc, committee(), schedule, quorum_count};
  }
  [[nodiscard]] Population population() const {
    return {conditions.n, conditions.corrupt.size(), bad_fraction(conditions.network)};
  }
  // Whether it runs Protocol 1, in one schedule or the other.
  [[nodiscard]] bool has_schedule() const {
    return subject == "mpc" && conditions.network == Network::sync && design().has_gadgets();
  }
  [[nodiscard]] bool builds_quorums() const {
    return in_quorums(seating) && !conditions.idealised.contains(Ideal::quorums);
  }
  [[nodiscard]] Quorums quorums() const;  // The ideal ones.
  // How many instances are simulated at a time; 0 for all.
  [[nodiscard]] std::size_t group_size() const;
  // The least number of elements that its field can have.
  [[nodiscard]] std::uint64_t smallest_prime() const;
  // Empty if the party owns no input.
  [[nodiscard]] Values input_of(PartyId party) const;
  // What the twins of corrupt parties run on: every input wire is another.
  [[nodiscard]] Scenario for_twins() const;
  friend bool operator==(const Scenario&, const Scenario&) = default;
};

// For a synchronous MPC in quorums with about so many instances in a step.
[[nodiscard]] std::size_t usual_group_size(std::size_t instances, std::size_t q);

inline constexpr std::size_t max_parties = std::size_t{1} << 20U;

// Throws InputError if the scenario cannot run. It may still lie outside the theorems.
void validate(const Scenario& scenario);
void validate(const Design& design, Network network, const Idealised& idealised);
void validate_quorum_size(std::size_t n, std::size_t q);
void validate_quorum_count(std::size_t n, std::size_t q, std::size_t count);
void validate_failure(double failure);
void validate_parties(std::size_t n, std::size_t t);
PartyId party_among(std::size_t id, std::size_t n);

[[nodiscard]] std::vector<Values> random_inputs(const Circuit& circuit, const Field& field,
                                                std::uint64_t seed);

}  // namespace qmpc
