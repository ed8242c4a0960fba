#include "impl/blocks/async/declared_agreement.hpp"

namespace qmpc {

DeclaredAgreement::DeclaredAgreement(const Channel& me, const Committee& committee)
    : me_(me.among(committee)),
      committee_(committee),
      deciders_{Voters(committee.size), Voters(committee.size)} {
  me.listen(*this);
}

void DeclaredAgreement::declare(bool bit) {
  if (!std::exchange(declared_, true)) me_.send(committee_.members(), encode(Decided{bit}));
}

// After 2f + 1 declarations, those already sent bring everybody to the same decision.
void DeclaredAgreement::take_declaration(SeatId from, const Payload& payload) {
  const auto decided = me_.parse<Decided>(from, payload, [](const Decided&) { return true; });
  if (!decided) return;
  Voters& deciders = deciders_.at(decided->bit ? 1 : 0);
  deciders.add(from);
  if (deciders.count() >= committee_.some_honest()) declare(decided->bit);
  if (deciders.count() >= committee_.mostly_honest()) decision.set(decided->bit);
}

}  // namespace qmpc
