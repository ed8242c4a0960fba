#include "impl/paper/async/whole_party.hpp"

namespace qmpc {
namespace {

// Any quorum may send a flag to a leaf of the count tree, and its members cannot greet them all.
// So these few short notes wait at the receiver.
const InstanceId count_notes{Stage::count, 0};
constexpr std::size_t longest_count_note = 32;

}  // namespace

WholeParty::WholeParty(PartyId id, Means building, Means computing, const Program& program)
    : program_(&program),
      builder_(id, *building.field, *building.tape, *building.coin_tape,
               [this](AsyncParty& party) {
                 const Building begun = program_->build(party);
                 string_ = begun.string;
                 buffer_ = &party.make<SendBuffer>(begun.spare, computer_, count_notes);
               }),
      computer_(id, *computing.field, *computing.tape, *computing.coin_tape,
                [this](AsyncParty& party) { program_->compute(party, string_->get()); }) {}

void WholeParty::step(Round now, Outbox& outbox) {
  if (buffer_ == nullptr) builder_.step(now, outbox);
  buffer_->lead_to(outbox);
  if (std::optional<Envelope> envelope = std::exchange(received_, std::nullopt)) {
    if (builds_quorums(envelope->instance.stage)) {
      builder_.receive(now, std::move(*envelope));
      builder_.step(now, outbox);
    } else if (started_) {
      compute(now, std::move(*envelope));
    } else {
      keep(std::move(*envelope));
    }
  }
  if (!started_ && string_->ready()) start(now);
}

// Nothing else comes early from an honest party.
void WholeParty::keep(Envelope&& envelope) {
  if (envelope.instance == count_notes && envelope.payload.size() <= longest_count_note &&
      early_from_[envelope.from]++ < program_->early_notes)
    early_.push_back(std::move(envelope));
}

void WholeParty::start(Round now) {
  started_ = true;
  buffer_->announce(program_->neighbours(id(), string_->get()));
  computer_.step(now, *buffer_);
  for (Envelope& envelope : std::exchange(early_, {})) compute(now, std::move(envelope));
}

void WholeParty::compute(Round now, Envelope&& envelope) {
  computer_.receive(now, std::move(envelope));
  computer_.step(now, *buffer_);
}

PartySet neighbours_of(const Plan& plan, PartyId party) {
  const QuorumId root(1);
  PartySet parties;
  const auto add = [&](const Roster& roster) { parties.insert(roster.begin(), roster.end()); };
  add(plan.members(QuorumId(party.value())));
  for (const Plan::Membership& membership : plan.memberships(party)) {
    const QuorumId i = membership.quorum;
    add(plan.roster_with_party(i));
    for (const Plan::GadgetSeat& each : plan.gadget_seats(membership))
      add(plan.gadget_roster(each.gate));
    for (const QuorumId child : plan.layout().children_of(i, plan.parties()))
      add(plan.members(child));
    if (plan.outputs().contains(i)) add(plan.members(root));
    if (i != root) {
      add(plan.members(plan.layout().parent_of(i)));
    } else {
      for (const auto& [z, positions] : plan.outputs()) add(plan.members(z));
    }
  }

  return parties;
}

}  // namespace qmpc
