#include "runs/debts.hpp"

#include <fmt/format.h>

#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/dice.hpp"
#include "runs/words.hpp"

namespace qmpc {

void Debts::see(const Envelope& e, const Origin& origin) {
  // A coin, and the full agreement behind a short one, are played only by those who need them.
  const std::uint32_t tag = e.payload.tag();
  const bool note = tag == tag_of<Relay>;
  const bool owed = note || (tag == tag_of<Decided> && origin.agreement == 0) ||
                    (tag == tag_of<Opening> && origin.purpose != Purpose::coin);
  if (!owed || e.channel == 0 || builds_quorums(e.instance.stage) || e.to == trusted_party ||
      corrupt_->contains(e.to))
    return;

  const SeatRange senders =
      note ? SeatRange{e.sender.value() / quorum_size_ * quorum_size_, quorum_size_}
           : origin.committee.members();
  Dice key =
      Dice(Address::Hash()({e.instance, e.receiver})).at(e.channel).at(tag).at(senders.first);
  // One channel carries many notes.
  for (const std::uint8_t byte : e.payload.skeleton()) key = key.at(note ? byte : 0);
  Debt& debt = debts_[key.word()];
  if (debt.paid++ > 0) return;
  debt.example = e;
  debt.f = origin.committee.f;
  for (const SeatId seat : senders)
    debt.debtors += corrupt_->contains(origin.roster[seat.value()]) ? 0U : 1U;
}

std::optional<std::string> Debts::unpaid() const {
  for (const auto& [key, debt] : debts_) {
    if (debt.paid <= debt.f || debt.paid >= debt.debtors) continue;
    const Envelope& e = debt.example;
    return fmt::format("only {} of {} honest seats sent P{} the {} that they owe it in {}:{}",
                       debt.paid, debt.debtors, e.to.value(), message_type(e.payload.tag())->name,
                       name_of(e.instance.stage, stage_names), e.instance.index);
  }
  return std::nullopt;
}

}  // namespace qmpc
