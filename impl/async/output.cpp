#include "impl/async/output.hpp"

#include "impl/async/avss_reconst.hpp"
#include "impl/async/quorum_post.hpp"

namespace qmpc {
namespace {

enum NoteKind : std::uint8_t { subtotal_note, report_note, news_note, settled_note, note_kinds };

QuorumPost::Limits note_limits(const Plan& plan) {
  return {note_kinds, 0, plan.output_wires().size(), 2};
}

// One member of Q_i in the tree of quorums.
class TreeSeat {
 public:
  TreeSeat(const Channel& me, const Plan& plan, QuorumId i, Future<Commitment>& input)
      : plan_(&plan),
        i_(i),
        post_(me, plan.committee(), note_limits(plan),
              [this](const auto& note) { receive(note); }) {
    for (const QuorumId child : plan.layout().children_of(i, plan.owners())) subtotals_[child];
    if (i == QuorumId(1)) {
      for (const auto& [z, positions] : plan.outputs()) reports_[z];
    }
    me.spawn(run(input));
  }

  void report(const Values& values) const { post_.tell(QuorumId(1), report_note, 0, {values, {}}); }

  Occurrence settled;  // Every input is fixed, or left out.

 private:
  void receive(const QuorumPost::Note& note) {
    auto& notes = note.kind == subtotal_note ? subtotals_ : reports_;
    if (note.kind == news_note) {
      news_.set(note.body);
    } else if (note.kind == settled_note) {
      settled.set({});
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
  QuorumPost post_;
  std::map<QuorumId, Future<Relay>> subtotals_;
  std::map<QuorumId, Future<Relay>> reports_;
  Future<Relay> news_;
};

Task<> reconstruct_and_report(Channel me, const Plan& plan, QuorumId z, Expected& expected,
                              TreeSeat& tree, AsyncToolbox& tools) {
  const std::vector<std::size_t>& positions = plan.outputs().at(z);
  auto& opening = me.make<AvssReconst>(me, plan.committee(), plan.committee().f, positions.size());
  Values values;
  std::vector<Share> shares;
  for (const std::size_t k : positions) {
    const MaskedShare wire = co_await expected.wires[plan.output_wires()[k]].wait();
    values.push_back(wire.masked);
    shares.push_back(wire.mask);
  }
  // An output that opened sooner would let the adversary choose the remaining inputs by it.
  const std::vector<Share> opened =
      co_await tools.shares_to_open(me, plan.committee(), tree.settled, std::move(shares));
  opening.open(opened);
  const Values masks = co_await opening.secrets.wait();
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = me.field().sub(values[k], masks[k]);
  tree.report(values);
}

Task<> tell_receiver(Channel me, const Plan& plan, Expected& expected, TreeSeat& tree,
                     AsyncToolbox& tools) {
  std::vector<Share> shares;
  for (const std::size_t k : plan.tellings().at(me.instance()).positions) {
    const MaskedShare wire = co_await expected.wires[plan.output_wires()[k]].wait();
    shares.push_back(wire.unmasked(me.field()));
  }
  std::vector<Share> told =
      co_await tools.shares_to_open(me, plan.committee(), tree.settled, std::move(shares));
  me.among(plan.committee()).send(SeatId(plan.committee().size), encode(Opening{std::move(told)}));
}

// The news from its quorum, and then the outputs that are for this party alone.
Task<> piece_together(const Plan& plan, Future<PartyOutput>& news,
                      std::map<InstanceId, AvssReconst*> openings, Future<PartyOutput>& output) {
  PartyOutput whole = co_await news.wait();
  for (const auto& entry : openings) {
    const Values told = co_await entry.second->secrets.wait();
    plan.tellings().at(entry.first).fill_in(whole.wires, told);
  }
  output.set(std::move(whole));
}

}  // namespace

void start_async_output(AsyncParty& party, AsyncToolbox& tools, const Plan& plan,
                        const PostSeats& seats, Expected& expected, Future<PartyOutput>& output) {
  std::map<QuorumId, TreeSeat*> trees;
  for (const Plan::Membership& membership : plan.memberships(party.id())) {
    const QuorumId i = membership.quorum;
    const Channel post = seats.in_quorum.at(i);
    auto& tree = post.make<TreeSeat>(post, plan, i, expected.inputs[i]);
    trees[i] = &tree;
    if (!plan.outputs().contains(i)) continue;
    party.join({Stage::output, i.value()}, std::make_shared<Roster>(plan.members(i)),
               membership.seat, [&plan, i, &expected, &tree, &tools](Channel me) {
                 return reconstruct_and_report(me, plan, i, expected, tree, tools);
               });
  }
  std::map<InstanceId, AvssReconst*> openings;
  for (const auto& [instance, seat] : plan.telling_seats(party.id())) {
    const Plan::Telling& telling = plan.tellings().at(instance);
    const Channel me = party.settle(instance, std::make_shared<Roster>(plan.roster(telling)), seat);
    if (plan.committee().contains(seat)) {
      me.spawn(tell_receiver(me, plan, expected, *trees.at(telling.quorum), tools));
    } else {
      openings[instance] =
          &me.make<AvssReconst>(me, plan.committee(), plan.committee().f, telling.positions.size());
      openings[instance]->expect_all();
    }
  }
  auto& news = party.make<Future<PartyOutput>>();
  seats.own.spawn(piece_together(plan, news, std::move(openings), output));
  party.make<QuorumPost>(
      seats.own, plan.committee(), note_limits(plan), [&plan, &news](QuorumPost::Note note) {
        note.body.values.resize(plan.output_wires().size());
        news.set({note.body.values, note.body.numbers[1] == 1, note.body.numbers[0]});
      });
}

}  // namespace qmpc
