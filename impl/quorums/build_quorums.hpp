#pragma once

#include <variant>

#include "impl/quorums/direct_agreement.hpp"
#include "impl/quorums/srs_agreement.hpp"
#include "impl/quorums/srs_to_quorum.hpp"

namespace qmpc {

// All that is public before Build-Quorums starts, and before the adversary picks its parties.
using Blueprint = std::variant<ElectionGraph, CertifiedSizes>;

// Build-Quorums (Protocol 14) at one party. Its two steps run side by side. The quorums are
// quorums_from(the adopted string).
struct BuildQuorums {
  // See SrsAgreement for `tools`. In `everyone`, party i has seat i - 1.
  BuildQuorums(AsyncParty& party, std::shared_ptr<const Roster> everyone,
               const Blueprint& blueprint, AsyncToolbox* tools);

  // In a synchronous network. It returns at the deadline.
  Task<> keep_time(Party& party, Toolbox& tools, const Blueprint& blueprint);
  // The round in which the MPC starts. No party can tell that the others are done, so all wait for
  // the longest that any attack can take.
  [[nodiscard]] static Round deadline(const ElectionSizes& sizes, std::size_t top,
                                      const Toolbox& tools);
  [[nodiscard]] static Round deadline(const Blueprint& blueprint, const Toolbox& tools);

  [[nodiscard]] Future<Element>& drawn() {
    return direct ? direct->string : agreement.value().string;
  }
  [[nodiscard]] Future<Element>& adopted() {
    return direct ? direct->string : handoff.value().adopted;
  }

  Channel me;
  std::optional<SrsAgreement> agreement;
  std::optional<SrsToQuorum> handoff;
  std::optional<DirectAgreement> direct;  // In place of those two.
};

}  // namespace qmpc
