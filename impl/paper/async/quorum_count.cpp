#include "impl/paper/async/quorum_count.hpp"

#include <algorithm>
#include <bit>

#include "impl/paper/async/gen_rand.hpp"

namespace qmpc {
namespace {

// Enough elements for a number above 2^40, which is all but uniform modulo any number of leaves.
std::size_t digits(const Field& field) {
  return 40 / (std::bit_width(field.prime()) - std::size_t{1}) + 1;
}

// How many leaves, out of a power of two, one draw can pick while 20 of its bits stay unused.
std::size_t picks_per_draw(const Field& field, std::size_t leaves) {
  const std::size_t spare_bits = std::max<std::size_t>(std::bit_width(field.prime()), 21) - 21;
  return digits(field) > 1 ? 1 : std::max<std::size_t>(spare_bits / std::bit_width(leaves - 1), 1);
}

std::size_t largest_cap(const CountParameters& parameters) {
  std::size_t cap = parameters.filter_cap;
  for (const CountParameters::Subtree& subtree : parameters.subtrees)
    cap = std::max(cap, subtree.cap);
  return cap;
}

}  // namespace

// A quorum sends the flags that its node forwards, its own flag, one Count, and Done to two
// children.
std::size_t most_notes(const CountParameters& parameters) { return largest_cap(parameters) + 4; }

std::size_t CountingSeat::draws() const {
  if (tree->entries().count == 1) return 0;
  const NodeId node(number().value() - 1);
  if (node.value() >= tree->size() || (*tree)[node].role != CountTree::Role::collection)
    return digits(post.field());
  // One draw for its own flag, and the others for the flags that it forwards.
  const std::size_t subtree = (*tree)[node].subtree;
  const std::size_t leaves = tree->leaves(subtree + 1).count;
  const std::size_t cap = tree->parameters().subtrees[subtree].cap;
  return digits(post.field()) *
         (leaves == 1 ? 1 : 2 + (cap - 1) / picks_per_draw(post.field(), leaves));
}

Future<Values>& draw_destinations(AsyncToolbox& tools, const CountingSeat& seat) {
  auto& draws = seat.post.make<Future<Values>>();
  if (seat.draws() == 0) {
    draws.set({});
    return draws;
  }
  const std::size_t q = seat.quorum.size;
  const auto members = std::span(*seat.post.roster()).subspan((seat.number().value() - 1) * q, q);
  seat.party->join({Stage::count, seat.number().value()},
                   std::make_shared<Roster>(members.begin(), members.end()),
                   SeatId(seat.post.id().value() % q), [&tools, seat, &draws](Channel me) {
                     return toss_jointly(me.for_coin(), tools, seat.quorum, seat.draws(), draws);
                   });
  return draws;
}

AsyncCounter& AsyncToolbox::counter(const CountingSeat& seat) {
  return seat.post.make<QuorumCount>(seat, draw_destinations(*this, seat));
}

QuorumCount::QuorumCount(const CountingSeat& seat, Future<Values>& draws)
    : seat_(seat),
      draws_(&draws),
      post_(seat.post, seat.quorum, {kinds, largest_cap(seat.tree->parameters())},
            [this](const auto& note) { receive(note); }),
      node_(*seat.tree, NodeId(seat.number().value() - 1)) {}

void QuorumCount::raise() { send_flag(own_flag, 0, seat_.tree->entries()); }

std::size_t QuorumCount::pick(std::size_t k, std::size_t leaves) const {
  if (leaves == 1) return 0;
  const Field& field = seat_.post.field();
  const std::size_t each = picks_per_draw(field, leaves);
  const std::size_t draw = k == 0 ? 0 : 1 + (k - 1) / each;
  // Modulo 2^64, which the number of leaves divides.
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < digits(field); ++i)
    number = number * field.prime() + draws_->get()[draw * digits(field) + i].residue;
  return (number >> (k == 0 ? 0 : (k - 1) % each * std::bit_width(leaves - 1))) % leaves;
}

void QuorumCount::send_flag(Kind kind, std::size_t k, NodeRange range) {
  draws_->then([this, kind, k, range] {
    post_.tell(QuorumId(range.first + pick(k, range.count) + 1), kind,
               static_cast<std::uint32_t>(k));
  });
}

void QuorumCount::receive(const QuorumPost::Note& note) {
  if (note.kind == finished) {
    finish();
    return;
  }
  if (seat_.number().value() > seat_.tree->size()) return;
  const auto reaction =
      note.kind == count ? node_.on_count(NodeId(note.from.value() - 1)) : node_.on_flag();
  if (!reaction) return;
  if (reaction->signal == Signal::flag) send_flag(node_flag, reaction->k, reaction->to);
  if (reaction->signal == Signal::count) post_.tell(QuorumId(reaction->to.first + 1), count);
  if (reaction->signal == Signal::done) finish();
}

void QuorumCount::finish() {
  if (done.ready()) return;
  for (const std::size_t child : {2 * seat_.number().value(), 2 * seat_.number().value() + 1}) {
    if (child <= seat_.tree->parameters().n) post_.tell(QuorumId(child), finished);
  }
  done.set({});
}

}  // namespace qmpc
