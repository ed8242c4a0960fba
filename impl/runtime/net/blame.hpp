#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include <boost/container/flat_set.hpp>

#include "spec/vocabulary.hpp"

namespace qmpc {

// What a party can be sure that another one did, as long as the quorums are good.
enum class Offence : std::uint8_t {
  silence,          // A message that was due did not come.
  malformed,        // It did not decode, or had the wrong shape.
  dissent,          // It differed from what the sender's quorum said.
  false_complaint,  // It disputed a sharing or a product that was right.
  bad_sharing,      // It was disqualified as a dealer.
  wrong_share,      // It opened a share that is off the polynomial.
  wrong_input,      // It fed something other than its share into CMPC.
  wrong_product,    // It shared something other than the product of its shares.
  non_bit,          // It put something other than a bit on a Boolean input.
};

inline constexpr std::array<std::string_view, 9> offence_names{
    "silence",     "malformed",   "dissent",       "false-complaint", "bad-sharing",
    "wrong-share", "wrong-input", "wrong-product", "non-bit"};

struct Blame {
  PartyId culprit;
  Offence offence{};
  friend auto operator<=>(const Blame&, const Blame&) = default;
};
using BlameLog = boost::container::flat_set<Blame>;

}  // namespace qmpc
