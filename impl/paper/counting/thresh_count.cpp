#include "impl/paper/counting/thresh_count.hpp"

#include <algorithm>
#include <utility>

namespace qmpc {

// Protocol 13, step 1. Setup: all parties work out the same CountTree, with no message.
ThreshCount::Setup::Setup(const CountTree& count_tree)
    : tree(&count_tree),
      notifications{encode(Notification{0}), encode(Notification{1}), encode(Notification{2})} {}

void ThreshCount::receive(Round /*sent*/, Envelope&& envelope) {
  const auto& known = setup_->notifications;
  const auto* const found = std::ranges::find(known, envelope.payload);
  if (found != known.end()) received_ = static_cast<Signal>(found - known.begin());
  from_ = envelope.from;
}

void ThreshCount::step(Round /*now*/, Outbox& outbox) {
  const std::optional<Signal> signal = std::exchange(received_, std::nullopt);
  if (!signal || done_) return;
  const CountTree& tree = *setup_->tree;
  if (from_ == trusted_party) {
    if (std::exchange(raised_, true)) return;
    // Protocol 13, step 2(a). A uniform leaf of a uniform filter is a uniform one of all their
    // leaves.
    const std::size_t entry = Stream(seed_, "flag", id_.value()).below(tree.entries().count);
    send(outbox, tree.entries().first + entry + 1, Signal::flag);
  } else if (signal == Signal::done) {
    finish(outbox);
  } else {
    if (!played_) played_ = std::make_unique<Played>(CountNode(tree, NodeId(id_.value() - 1)));
    const auto reaction = signal == Signal::flag
                              ? played_->node.on_flag()
                              : played_->node.on_count(NodeId(from_.value() - 1));
    if (reaction) react(outbox, *reaction);
  }
}

void ThreshCount::react(Outbox& outbox, const CountNode::Reaction& reaction) {
  if (reaction.signal == Signal::done) {
    finish(outbox);
    return;
  }
  std::size_t node = reaction.to.first;
  if (reaction.to.count > 1) {
    if (!played_->tape) played_->tape = std::make_unique<Stream>(seed_, "node", id_.value());
    node += played_->tape->below(reaction.to.count);
  }
  send(outbox, node + 1, reaction.signal);
}

// Protocol 13, step 3. The Down Stage, for the root (a) and for the others (b).
void ThreshCount::finish(Outbox& outbox) {
  done_ = true;
  played_.reset();
  for (const std::size_t child : {2 * id_.value(), 2 * id_.value() + 1}) {
    if (child <= setup_->tree->parameters().n) send(outbox, child, Signal::done);
  }
}

void ThreshCount::send(Outbox& outbox, std::size_t party, Signal signal) const {
  outbox.post(
      {id_, PartyId(party), {}, {}, {}, setup_->notifications.at(static_cast<std::size_t>(signal))},
      {});
}

}  // namespace qmpc
