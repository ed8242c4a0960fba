#pragma once

#include "impl/paper/async/quorum_post.hpp"
#include "impl/paper/async/toolbox.hpp"
#include "impl/paper/counting/count_node.hpp"

namespace qmpc {

// A member of Q_i, which plays party i of Thresh-Count.
struct CountingSeat {
  AsyncParty* party;
  Channel post;  // Its seat among those of all the quorums.
  const CountTree* tree;
  Committee quorum;

  [[nodiscard]] QuorumId number() const { return QuorumId(post.id().value() / quorum.size + 1); }
  // The random field elements that the quorum needs for all its destinations.
  [[nodiscard]] std::size_t draws() const;
};

// Members who picked destinations separately would never reach 7/8 at any of them. So the quorum
// draws them all beforehand, by Gen-Rand and an opening.
Future<Values>& draw_destinations(AsyncToolbox& tools, const CountingSeat& seat);

// The most notes that one quorum sends in a count.
[[nodiscard]] std::size_t most_notes(const CountParameters& parameters);

// Section 6.5: quorums as the nodes of the count tree. Members see flags in different orders, but
// counts only grow, so each sends the node's k-th flag when its own count gets there.
// It goes on working after Done, since slower members of other quorums may still need its flags.
class QuorumCount final : public AsyncCounter {
 public:
  QuorumCount(const CountingSeat& seat, Future<Values>& draws);
  void raise() override;

 private:
  enum Kind : std::uint8_t { own_flag, node_flag, count, finished, kinds };
  void receive(const QuorumPost::Note& note);
  // Where flag k goes; its own is flag 0.
  [[nodiscard]] std::size_t pick(std::size_t k, std::size_t leaves) const;
  void send_flag(Kind kind, std::size_t k, NodeRange range);
  void finish();

  CountingSeat seat_;
  Future<Values>* draws_;
  QuorumPost post_;
  CountNode node_;
};

}  // namespace qmpc
