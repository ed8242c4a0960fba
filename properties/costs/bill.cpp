#include "properties/costs/bill.hpp"

#include <cmath>

#include "impl/sync/broadcast.hpp"
#include "impl/sync/circuit_eval.hpp"
#include "impl/sync/input_commitment.hpp"

namespace qmpc {

namespace {

double as_double(std::size_t count) { return static_cast<double>(count); }

// A number takes a byte for each seven bits.
double number_bytes(double number) {
  return number < 128 ? 1 : 1 + number_bytes(std::floor(number / 128));
}

// Of an announced value: a masked input, or with no values the empty one.
double nested_bytes(double values) {
  if (values == 0) return 1;
  return 1 + sizeof(tag_of<MaskedInput>) + number_bytes(values) + 1 + number_bytes(values);
}

}  // namespace

void Figures::add(const Figures& more, double times) {
  *this = {elements + times * more.elements, bytes + times * more.bytes,
           messages + times * more.messages, operations + times * more.operations};
}

void Figures::raise_to(const Figures& other) {
  *this = {std::max(elements, other.elements), std::max(bytes, other.bytes),
           std::max(messages, other.messages), std::max(operations, other.operations)};
}

Gadget gadget_of(const Committee& quorum, Seating seating, GateKind kind) {
  return {{0, 0, 0, kind.multiplies ? 1 : 0, {}, {}}, quorum, seating, kind.children};
}

void Bill::send(SeatRange from, SeatRange to, double elements, double skeleton) {
  constexpr double headers = Envelope::header_bytes + Payload::header_bytes;
  auto flow =
      std::ranges::find_if(flows_, [&](const Flow& f) { return f.from == from && f.to == to; });
  if (flow == flows_.end()) flow = flows_.insert(flow, {from, to, {}});
  flow->each.add({elements, headers + 8 * elements + skeleton, 1});
}

// An announcement and one echo. Nobody contests that, so the rest of the agreement is silent.
void Bill::broadcast(const Committee& committee, const std::vector<Group>& senders) {
  const SeatRange all = committee.members();
  double batch = 0;
  double elements = 0;
  double nested = 0;
  for (const auto& [seats, values] : senders) {
    send(seats, all, values, nested_bytes(values));
    batch += as_double(seats.count);
    elements += as_double(seats.count) * values;
    nested += as_double(seats.count) * nested_bytes(values);
  }
  send(all, all, elements, number_bytes(batch) + nested);
  last_arrival_ = rounds_ + 2;
  rounds_ += broadcast_rounds(Toolbox(), committee);
}

// Rows, cross-checks, and a broadcast of no complaints.
void Bill::vss_share(const Committee& committee, const std::vector<Group>& dealers) {
  const SeatRange all = committee.members();
  const double q = as_double(committee.size);
  const double width = as_double(committee.f + 1);
  double total = 0;
  for (const auto& [seats, secrets] : dealers) {
    compute(seats, q * width * width * secrets);
    send(seats, all, secrets * width, number_bytes(secrets * width));
    total += as_double(seats.count) * secrets;
  }
  compute(all, q * width * total);
  send(all, all, total, number_bytes(total));
  rounds_ += 2;
  broadcast(committee, {{all}});
}

void Bill::open(const Committee& committee, double count) {
  send(committee.members(), committee.members(), count, number_bytes(count));
  compute(committee.members(),
          as_double(committee.size - committee.f) * as_double(committee.f + 1) * count);
  last_arrival_ = ++rounds_;
}

void Bill::multiply(const Committee& committee, double products) {
  const SeatRange all = committee.members();
  const double q = as_double(committee.size);
  const double width = as_double(committee.f + 1);
  // Making the proofs, and dealing them.
  compute(all, products * width * width);
  vss_share(committee, {{all, products * (width + 2)}});
  // The syndromes of A and B.
  compute(all, 2 * products * (q - width) * width);
  open(committee, 2 * products * (q - width));
  // Checking everybody's proofs, accusing nobody, and recombining.
  compute(all, products * q * (1 + width));
  broadcast(committee, {{all}});
  compute(all, products * (2 * width - 1));
}

// CMPC, once the inputs are shared.
void Bill::evaluate(const Committee& committee, std::size_t gates,
                    const std::vector<std::size_t>& products, std::size_t outputs) {
  compute(committee.members(), 3 * as_double(gates));
  for (const std::size_t count : products) multiply(committee, as_double(count));
  open(committee, as_double(outputs));
}

Bill Bill::of_input(const Committee& quorum, std::size_t first,
                    const std::vector<Census::Owners>& owners, Domain domain) {
  std::vector<Group> groups;
  std::size_t wires = 0;
  for (const auto& [count, width] : owners) {
    groups.push_back({{first, count}, as_double(width)});
    first += count;
    wires += count * width;
  }
  Bill bill;
  bill.broadcast(quorum, groups);
  bill.vss_share(quorum, groups);
  if (domain == Domain::bits && wires > 0) bill.evaluate(quorum, wires, {wires}, wires);
  return bill;
}

Bill Bill::of_gadget(const Committee& quorum, Seating seating, GateKind kind) {
  const Committee computing = gadget_of(quorum, seating, kind).computing();
  const SeatRange children{quorum.size, kind.children * quorum.size};
  Bill bill;
  // Gen-Rand, the rest of the time that it might have taken, and the masked values.
  bill.vss_share(quorum, {{quorum.members(), 1}});
  bill.rounds_ = Toolbox().vss_rounds(quorum) + 1;
  bill.send(children, computing.members(), 1, 2);
  if (kind.children > 0) {
    // Each mask that the computing seats do not hold is dealt, checked and recombined.
    const SeatRange dealers = seating == Seating::lean ? children : computing.members();
    const double masks = as_double(dealers.count / quorum.size);
    const double width = as_double(quorum.f + 1);
    bill.vss_share(computing, {{dealers, 1}});
    bill.compute(computing.members(), masks * (as_double(quorum.size) - width + 1) * width);
    bill.open(computing, masks * (as_double(quorum.size) - width));
  }
  bill.evaluate(computing, kind.children + 2, std::vector<std::size_t>(kind.multiplies ? 1 : 0, 1),
                1);
  return bill;
}

Bill Bill::of_flat_gates(const Committee& all, const Census& census) {
  Bill bill;
  bill.evaluate(all, census.gates, census.products, census.output_wires());
  return bill;
}

Bill Bill::of_opening(const Committee& quorum, std::size_t wires) {
  Bill bill;
  bill.open(quorum, as_double(wires));
  return bill;
}

Bill Bill::of_relay(std::size_t q, std::size_t receivers, std::size_t values,
                    const std::vector<std::size_t>& numbers) {
  double skeleton = number_bytes(as_double(values)) + 1;
  for (const std::size_t number : numbers) skeleton += number_bytes(as_double(number));
  Bill bill;
  bill.send({0, q}, {q, receivers}, as_double(values), skeleton);
  bill.last_arrival_ = bill.rounds_ = 1;
  return bill;
}

}  // namespace qmpc
