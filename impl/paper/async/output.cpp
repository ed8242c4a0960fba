#include "impl/paper/async/output.hpp"

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/paper/async/quorum_post.hpp"

namespace qmpc {
namespace {

enum NoteKind : std::uint8_t { subtotal_note, report_note, news_note, settled_note, note_kinds };

QuorumPost::Limits note_limits(const Plan& plan) {
  return {note_kinds, 0, plan.output_wires().size(), 2};
}

// One member of Q_i in the tree of quorums.
class TreeSeat {
 public:
  TreeSeat(const Channel& me, const Plan& plan, QuorumId i, AsyncHoldings& held)
      : plan_(&plan),
        i_(i),
        settled_(&held.settled[i]),
        post_(me, plan.committee(), note_limits(plan),
              [this](const auto& note) { receive(note); }) {
    for (const QuorumId child : plan.layout().children_of(i, plan.owners())) subtotals_[child];
    if (i == QuorumId(1)) {
      for (const auto& [z, positions] : plan.outputs()) reports_[z];
    }
    me.spawn(run(held.inputs[i]));
  }

  void report(const Values& values) const { post_.tell(QuorumId(1), report_note, 0, {values, {}}); }

 private:
  void receive(const QuorumPost::Note& note) {
    auto& notes = note.kind == subtotal_note ? subtotals_ : reports_;
    if (note.kind == news_note) {
      news_.set(note.body);
    } else if (note.kind == settled_note) {
      settled_->set({});
    } else if (notes.contains(note.from)) {
      notes.at(note.from).set(note.body);
    }
  }

  Task<> run(Future<Commitment>& input) {
    std::uint32_t included = 0;
    if (i_.value() <= plan_->owners()) {
      const Commitment commitment = co_await input.wait();
      included = commitment.included ? 1 : 0;
    }
    std::uint32_t count = included;
    for (auto& entry : subtotals_) {
      const Relay below = co_await entry.second.wait();
      count += below.numbers[0];
    }
    if (i_ == QuorumId(1)) {
      for (const auto& [z, positions] : plan_->outputs()) post_.tell(z, settled_note);
    }
    Relay news{Values(plan_->output_wires().size()), {count}};
    for (auto& entry : reports_) {
      const Relay reported = co_await entry.second.wait();
      const std::vector<std::size_t>& positions = plan_->outputs().at(entry.first);
      for (std::size_t k = 0; k < std::min(positions.size(), reported.values.size()); ++k)
        news.values[positions[k]] = reported.values[k];
    }
    if (i_ != QuorumId(1)) {
      if (i_.value() <= plan_->owners())
        post_.tell(plan_->layout().parent_of(i_), subtotal_note, 0, {{}, {count}});
      news = co_await news_.wait();
    }
    for (const QuorumId child : plan_->layout().children_of(i_, plan_->parties()))
      post_.tell(child, news_note, 0, news);
    news.numbers = {news.numbers[0], included};
    post_.tell(PartyId(i_.value()), news_note, news);
  }

  const Plan* plan_;
  QuorumId i_;
  Occurrence* settled_;
  QuorumPost post_;
  std::map<QuorumId, Future<Relay>> subtotals_;
  std::map<QuorumId, Future<Relay>> reports_;
  Future<Relay> news_;
};

Task<> reconstruct_and_report(Channel me, const Plan& plan, QuorumId z, AsyncHoldings& held,
                              TreeSeat& tree, AsyncToolbox& tools) {
  const std::vector<std::size_t>& positions = plan.outputs().at(z);
  auto& opening = me.make<AvssReconst>(me, plan.committee(), plan.committee().f, positions.size());
  Values values;
  std::vector<Share> shares;
  for (const std::size_t k : positions) {
    const MaskedShare wire = co_await held.wires[plan.output_wires()[k]].wait();
    values.push_back(wire.masked);
    shares.push_back(wire.mask);
  }
  // An output that opened sooner would let the adversary choose the remaining inputs by it.
  const std::vector<Share> opened =
      co_await tools.shares_to_open(me, plan.committee(), held.settled[z], std::move(shares));
  opening.open(opened);
  const Values masks = co_await opening.secrets.wait();
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = me.field().sub(values[k], masks[k]);
  tree.report(values);
}

}  // namespace

void start_async_output(AsyncParty& party, AsyncToolbox& tools, const Plan& plan,
                        const PostSeats& seats, AsyncHoldings& held) {
  for (const Plan::Membership& membership : plan.memberships(party.id())) {
    const QuorumId i = membership.quorum;
    const Channel post = seats.in_quorum.at(i);
    auto& tree = post.make<TreeSeat>(post, plan, i, held);
    if (!plan.outputs().contains(i)) continue;
    party.join({Stage::output, i.value()}, std::make_shared<Roster>(plan.members(i)),
               membership.seat, [&plan, i, &held, &tree, &tools](Channel me) {
                 return reconstruct_and_report(me, plan, i, held, tree, tools);
               });
  }

  party.make<QuorumPost>(
      seats.own, plan.committee(), note_limits(plan), [&plan, &held](QuorumPost::Note note) {
        note.body.values.resize(plan.output_wires().size());
        held.output.set({note.body.values, note.body.numbers[1] == 1, note.body.numbers[0]});
      });
}

}  // namespace qmpc
