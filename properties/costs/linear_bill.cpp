// The part of Bill that is about the linear CMPC. A crew only shrinks, so the whole committee
// bounds whom a seat sends to.

#include "impl/extensions/linear/online.hpp"
#include "properties/costs/bill.hpp"

namespace qmpc {
namespace {

// Of decoding one sharing, or of checking it and finding its secret.
double decoding(const Committee& committee, std::size_t degree) {
  return real(committee.size - degree) * real(degree + 1);
}

}  // namespace

void Bill::step(SeatRange from, SeatRange to, double values) {
  if (values > 0) send("linear.step", from, to, {values, 1 + number_bytes(values)});
}

void Bill::alarm(const Committee& committee) {
  const SeatRange all = committee.members();
  step(all, all, 1);
  last_arrival_ = rounds_ + 2;
  rounds_ += 1 + Toolbox().ba_rounds(committee);
  send("ba.echo", all, all, {0, worst_ ? 16.0 : 2.0}, worst_ ? 2 : 1);
  if (!worst_) return;
  send("linear.objection", all, all, {0, 1});
  send("ba.votes", all, all, {0, 6}, 2 * real(committee.some_honest()) + 1);
}

Bill& Bill::segment(const Committee& committee, Order columns) {
  const SeatRange all = committee.members();
  const std::size_t batch = threshold::linear_batch(committee.size, committee.f);
  const SeatRange checkers = worst_ ? all : SeatRange{batch, committee.size - batch};
  const double q = real(committee.size);
  const double f = real(committee.f);
  const double triples = real(columns.triples);
  const double low = 3 * triples + real(columns.randoms);
  const double width = low + (worst_ ? 3 : 1) * triples;
  step(all, all, width);
  step(all, {0, checkers.first}, triples);
  step(all, checkers, triples + width);
  step(all, all, triples);
  rounds_ += 3;
  alarm(committee);

  const double of_products = triples * decoding(committee, 2 * committee.f);
  // Dealing, mixing, multiplying, and opening the differences.
  compute(all, q * (low * (f + 1) + triples * (2 * f + 1)) + q * q * width +
                   triples * real(batch) * (1 + 2 * q) + of_products);
  compute(checkers, low * decoding(committee, committee.f) + of_products);
  return *this;
}

Bill& Bill::location(const Committee& committee, Order columns) {
  const SeatRange all = committee.members();
  const double q = real(committee.size);
  const double width = real(6 * columns.triples + columns.randoms);
  // Any seat may come to be the referee, so the bound has one that is nobody's own.
  const SeatRange referee{std::size_t{1} << 31U, 1};
  send("linear.testimony", all, referee, {3 * q * width + q * (2 * real(columns.triples) + 1), 10});
  for (const Size most : {Size{2, 20}, Size{0, 5}}) {
    send("broadcast.announcement", all, all, {most.elements, most.skeleton + 15});
    contested_broadcast(committee, {{{referee.first, 2}}}, most);
  }
  std::erase_if(flows_, [&](const Flow& flow) { return flow.from.first == referee.first; });
  return *this;
}

Bill& Bill::stock(const Committee& committee, Order order) {
  const Order all = columns_of(committee, order);
  const std::size_t count = segment_count(committee, all);
  if (count == 0) return *this;
  const auto columns = [&](std::size_t k) { return segment_columns(all, count, k); };
  std::size_t done = 0;
  for (const std::size_t end : std::set{all.triples % count, all.randoms % count, count}) {
    repeat(fresh().segment(committee, columns(done)), end - done);
    done = end;
  }
  if (worst_)
    repeat(fresh().segment(committee, columns(0)).location(committee, columns(0)), committee.f);
  return *this;
}

Bill& Bill::open_batch(const Committee& committee, std::size_t count) {
  if (count <= opened_directly) return open(committee, real(count));
  const std::size_t batch = threshold::linear_batch(committee.size, committee.f);
  const std::size_t columns = (count + batch - 1) / batch;
  open(committee, real(columns));
  send("vss.opening", committee.members(), committee.members(),
       {real(columns), number_bytes(real(columns))});
  compute(committee.members(), real(columns) * (real(committee.size + batch) * real(batch) +
                                                decoding(committee, batch - 1)));
  last_arrival_ = ++rounds_;
  return *this;
}

Bill& Bill::multiply_prepared(const Committee& committee, std::size_t products) {
  compute(committee.members(), 2 * real(products));
  return open_batch(committee, 2 * products);
}

void Bill::open_to(const Committee& committee, SeatRange to, double count) {
  const double dismissed = worst_ ? 5 + 10 * real(committee.f) : 1;
  send("linear.opening", committee.members(), to, {count, dismissed + number_bytes(count)});
  compute(to, count * decoding(committee, committee.f));
}

Bill& Bill::move(const Committee& committee, std::size_t first, std::size_t count) {
  compute(committee.members(), real(committee.size * (committee.f + 1) * count));
  open_to(committee, {first, committee.size}, real(count));
  last_arrival_ = ++rounds_;
  return *this;
}

Bill& Bill::commit_prepared(const Committee& committee, std::size_t first, const Owners& owners,
                            Domain domain) {
  const SeatRange all = committee.members();
  const std::vector<Group> groups = groups_of(first, owners);
  std::size_t count = 0;
  std::size_t wires = 0;
  Size most{0, 5};
  for (const auto& [seats, width] : groups) {
    open_to(committee, seats, width);
    count += seats.count;
    wires += seats.count * static_cast<std::size_t>(width);
    most.elements = std::max(most.elements, width);
  }
  if (count == 0) return *this;
  ++rounds_;
  if (count == 1 || worst_) {
    broadcast(committee, groups, most);
  } else {
    announce(committee, groups);
    ++rounds_;
  }
  if (count > 1) {
    const std::size_t width = committee.overwhelming();
    const std::size_t columns = (count + wires + width - 1) / width;
    compute(all, real(committee.size) * real(width * columns));
    step(all, all, real(columns));
    ++rounds_;
    alarm(committee);
  }
  if (domain == Domain::bits) multiply_prepared(committee, wires).open_batch(committee, wires);
  return *this;
}

Bill& Bill::open_to_all(const Committee& committee, std::size_t n, std::size_t count) {
  send("vss.opening", committee.members(), {0, n}, {real(count), number_bytes(real(count))});
  compute({0, n}, real(count) * decoding(committee, committee.f));
  last_arrival_ = ++rounds_;
  return *this;
}

}  // namespace qmpc
