#include "properties/costs/bill.hpp"

#include "impl/blocks/sync/vss_share.hpp"
#include "impl/extensions/linear/stock.hpp"
#include "impl/paper/sync/circuit_eval.hpp"
#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {

namespace {

// Of all the numbers below this one.
double numbers_bytes(double end) {
  double bytes = end;
  for (std::uint64_t from = 128; real(from) < end; from *= 128) bytes += end - real(from);
  return bytes;
}

double wires_of(const Bill::Owners& owners) {
  double wires = 0;
  for (const auto& [count, width, untested] : owners) wires += real(count) * real(width);
  return wires;
}

// Of a seat's piece of a value, in the default field.
double piece_symbols(std::size_t degree, double elements, double skeleton) {
  return std::ceil((elements + std::ceil(8 * skeleton / 60)) / real(degree + 1));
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
  return {{0, 0, 0, kind.multiplies ? 1 : 0, {}, {}}, quorum, computers_of(seating), kind.children};
}

void Bill::send(std::string_view type, SeatRange from, SeatRange to, Size size, double times) {
  if (from.count == 0 || to.count == 0) return;
  const double bytes = Payload::header_bytes + 8 * size.elements + size.skeleton;
  longest_[type] = std::max(longest_[type], bytes);
  add_flow(from, to, {size.elements, Envelope::header_bytes + bytes, 1}, times);
}

void Bill::add_flow(SeatRange from, SeatRange to, const Figures& each, double times) {
  auto flow =
      std::ranges::find_if(flows_, [&](const Flow& f) { return f.from == from && f.to == to; });
  if (flow == flows_.end()) flow = flows_.insert(flow, {from, to, {}});
  flow->each.add(each, times);
}

void Bill::repeat(const Bill& part, std::size_t times) {
  if (times == 0) return;
  for (const auto& [type, bytes] : part.longest_) longest_[type] = std::max(longest_[type], bytes);
  for (const auto& [from, to, each] : part.flows_) add_flow(from, to, each, real(times));
  for (const auto& [seats, operations] : part.work_) compute(seats, operations * real(times));
  rounds_ += times * part.rounds_;
  last_arrival_ = rounds_ - part.rounds_ + part.last_arrival_;
}

void Bill::announce(const Committee& committee, const std::vector<Group>& senders) {
  for (const auto& [seats, values] : senders)
    send("broadcast.announcement", seats, committee.members(), {values, nested_bytes(values)});
}

// An announcement and one exchange. Nobody contests that, so the rest of the agreement is silent.
void Bill::broadcast(const Committee& committee, const std::vector<Group>& senders, Size most) {
  last_arrival_ = rounds_ + 2;
  rounds_ += broadcast_rounds(Toolbox(), committee);
  if (worst_) {
    contested_broadcast(committee, senders, most);
    return;
  }

  const SeatRange all = committee.members();
  announce(committee, senders);
  double batch = 0;
  double filled = 0;
  Size echo;
  Size pieces;
  for (const auto& [seats, values] : senders) {
    const double count = real(seats.count);
    echo = {echo.elements + count * values, echo.skeleton + count * nested_bytes(values)};
    if (values > 0) {
      filled += count;
      pieces.elements += count * piece_symbols(committee.f, values, number_bytes(values));
      pieces.skeleton +=
          numbers_bytes(batch + count) - numbers_bytes(batch) + count * (number_bytes(values) + 1);
    }
    batch += count;
  }
  if (threshold::code_degree(committee.f) == 0) {
    send("ba.echo", all, all, {echo.elements, number_bytes(batch) + echo.skeleton});
    return;
  }
  pieces.skeleton += number_bytes(filled) + number_bytes(pieces.elements);
  send("ba.pieces", all, all, pieces);
  compute(all, real(committee.size + 1) * real(committee.f + 1) * pieces.elements);
}

// Every value is as long as its topic admits, and every round of the agreement is played. A number
// takes at most 5 bytes, and nesting 15.
void Bill::contested_broadcast(const Committee& committee, const std::vector<Group>& senders,
                               Size most) {
  const SeatRange all = committee.members();
  double batch = 0;
  for (const Group& group : senders) {
    send("broadcast.announcement", group.seats, all, {most.elements, most.skeleton + 15});
    batch += real(group.seats.count);
  }
  double votes = 2 * real(committee.some_honest()) + 1;
  if (threshold::code_degree(committee.f) == 0) {
    send("ba.echo", all, all, {batch * most.elements, 5 + batch * (most.skeleton + 15)}, 2);
  } else {
    for (const auto& [degree, times] :
         {std::pair(committee.f, 1), {threshold::code_degree(committee.f), 4}})
      send("ba.pieces", all, all,
           {batch * piece_symbols(degree, most.elements, most.skeleton), 10 + 15 * batch}, times);
    votes += 2;
  }
  send("ba.votes", all, all, {0, 5 + batch}, votes);
}

// Rows, cross-checks, and a broadcast of complaints. So many of the dealers may be corrupt.
void Bill::vss_share(const Committee& committee, const std::vector<Group>& dealers,
                     double corrupt) {
  const SeatRange all = committee.members();
  const double q = real(committee.size);
  const double f = real(committee.f);
  double count = 0;
  double total = 0;
  double widest = 0;
  for (const auto& [seats, secrets] : dealers) {
    compute(seats, q * (f + 1) * (f + 1) * secrets);
    send("vss.deal", seats, all, {secrets * (f + 1), number_bytes(secrets * (f + 1))});
    count += real(seats.count);
    total += real(seats.count) * secrets;
    widest = std::max(widest, secrets);
  }
  compute(all, q * (f + 1) * total);
  send("vss.cross-check", all, all, {total, number_bytes(total)});
  rounds_ += 2 + notice_rounds(committee);
  if (worst_) send("vss.lacking", all, all, {0, 5 + 5 * corrupt}, real(notice_rounds(committee)));
  const double complaints = std::min(count, 2 * corrupt) * std::max(f, 1.0);
  broadcast(committee, {{all}}, {complaints, 5 + 25 * complaints});
  if (!worst_) return;

  // A guest is told the complaints that clash: f of each honest seat, and q of each corrupt one.
  for (const Group& group : dealers) {
    if (!all.contains(group.seats[0]))
      send("vss.complaints", all, group.seats, {2 * q * f, 5 + 50 * q * f});
  }
  broadcast(committee, dealers, {f * (f + 1) * widest, 5 + 10 * f});
  broadcast(committee, {{all}}, {0, 5 + 5 * count});
}

Bill& Bill::open(const Committee& committee, double count) {
  send("vss.opening", committee.members(), committee.members(), {count, number_bytes(count)});
  compute(committee.members(), real(committee.size - committee.f) * real(committee.f + 1) * count);
  last_arrival_ = ++rounds_;
  return *this;
}

void Bill::multiply(const Committee& committee, double products) {
  const SeatRange all = committee.members();
  const double q = real(committee.size);
  const double f = real(committee.f);
  const double width = f + 1;
  // Making the proofs, and dealing them.
  compute(all, products * width * width);
  vss_share(committee, {{all, products * (width + 2)}}, f);
  // The syndromes of A and B.
  compute(all, 2 * products * (q - width) * width);
  open(committee, 2 * products * (q - width));
  // Checking everybody's proofs, accusing, and recombining.
  compute(all, products * q * (1 + width));
  broadcast(committee, {{all}}, {0, 5 + 10 * q});
  if (worst_) open(committee, 2 * q * f * (width + 2));
  compute(all, products * (2 * width - 1));
}

void Bill::multiply_once(const Committee& committee, std::size_t products) {
  compute(committee.members(), 3 * real(products));
  if (cmpc_ == Cmpc::bgw) {
    multiply(committee, real(products));
    return;
  }
  stock(committee, order_for(committee, Domain::field, 0, products, products));
  multiply_prepared(committee, products);
  if (worst_) move(committee, 0, products);
}

std::vector<Bill::Group> Bill::groups_of(std::size_t first, const Owners& owners) {
  std::vector<Group> groups;
  for (const auto& [count, width, untested] : owners) {
    groups.push_back({{first, count}, real(width)});
    first += count;
  }
  return groups;
}

// A gate takes three multiplications, whatever its coefficients.
Bill& Bill::input_masks(const Committee& quorum, std::size_t first, const Owners& owners,
                        Domain domain) {
  vss_share(quorum, groups_of(first, owners), first == 0 ? real(quorum.f) : 1);
  if (const double wires = wires_of(owners); domain == Domain::bits && wires > 0)
    multiply_once(quorum, static_cast<std::size_t>(wires));
  return *this;
}

Bill& Bill::inputs(const Committee& quorum, std::size_t first, const Owners& owners,
                   Domain domain) {
  std::size_t widest = 0;
  for (const Profile::Owners& run : owners) widest = std::max(widest, run.width);
  broadcast(quorum, groups_of(first, owners), {real(widest), 5});
  if (const double wires = wires_of(owners); domain == Domain::bits && wires > 0) {
    // A test takes six gates, and a wire without one three.
    for (const auto& [count, width, untested] : owners)
      compute(quorum.members(), 3 * real(count) * real(6 * width - 3 * untested));
    open(quorum, wires);
  }
  return *this;
}

Bill& Bill::gen_rand(const Committee& quorum, std::size_t values,
                     std::optional<std::size_t> dealers) {
  vss_share(quorum, {{{0, dealers.value_or(quorum.size)}, real(values)}}, real(quorum.f));
  return *this;
}

Bill& Bill::preparation(const Committee& quorum, Seating seating, GateKind kind) {
  if (kind.children == 0) return *this;
  // Each mask that the computing seats do not hold is dealt, checked and recombined.
  const Committee computing = gadget_of(quorum, seating, kind).computing();
  const bool lean = seating == Seating::lean;
  const SeatRange dealers =
      lean ? SeatRange{quorum.size, kind.children * quorum.size} : computing.members();
  const double masks = real(dealers.count / quorum.size);
  const double width = real(quorum.f + 1);
  const std::size_t radius =
      std::max<std::size_t>(threshold::decoding_radius(quorum.size, quorum.f), 1);
  vss_share(computing, {{dealers, 1}}, lean ? masks * real(radius) : real(computing.f));
  compute(computing.members(), masks * (real(quorum.size) - width + 1) * width);
  open(computing, masks * (real(quorum.size) - width));
  if (kind.multiplies) multiply_once(computing, 1);
  return *this;
}

Bill& Bill::gate(const Committee& quorum, Seating seating, GateKind kind) {
  const Committee computing = gadget_of(quorum, seating, kind).computing();
  send("quorum.relay", {quorum.size, kind.children * quorum.size}, computing.members(), {1, 2});
  ++rounds_;
  compute(computing.members(), 3 * (kind.multiplies ? 7 : 4));
  return open(computing, 1);
}

Bill& Bill::flat_gates(const Committee& all, const Profile& profile) {
  compute(all.members(), 3 * real(profile.gates));
  for (const auto& [count, layers] : profile.products) {
    Bill layer = fresh();
    if (cmpc_ == Cmpc::linear) {
      layer.multiply_prepared(all, count);
    } else {
      layer.multiply(all, real(count));
    }
    repeat(layer, layers);
  }
  if (cmpc_ == Cmpc::bgw) return open(all, real(profile.output_wires()));
  return worst_ ? move(all, 0, profile.output_wires()) : *this;
}

Bill& Bill::relay(std::size_t q, std::size_t receivers, std::size_t values,
                  const std::vector<std::size_t>& numbers) {
  double skeleton = number_bytes(real(values)) + 1;
  for (const std::size_t number : numbers) skeleton += number_bytes(real(number));
  send("quorum.relay", {0, q}, {q, receivers}, {real(values), skeleton});
  last_arrival_ = ++rounds_;
  return *this;
}

}  // namespace qmpc
