#pragma once

#include <map>

#include "impl/blocks/rows.hpp"
#include "impl/runtime/net/message.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// What a member of a wire's quorum holds (Section 4.1.2): y + r, and its share of r.
struct MaskedShare {
  Element masked;
  Share mask;
  bool counts = true;  // An input that is left out has the default value 0, whatever its mask.

  // Turns a plain share of y into a masked wire: the masked value is 0 and the mask is -y.
  static MaskedShare of(const Field& field, Share y) { return {{}, {field.negate(y.value)}}; }
  [[nodiscard]] MaskedShare or_default() const { return counts ? *this : MaskedShare{}; }
  [[nodiscard]] Share unmasked(const Field& field) const {
    return {counts ? field.sub(masked, mask.value) : Element{}};
  }
  void serialize(auto& archive) { archive(masked, mask, counts); }
};

// A quorum, and the owners who commit their inputs to it. In Protocol 1 that is Q_i and P_i.
struct InputStage {
  Committee quorum;
  std::vector<Dealer> owners;  // With one secret for each input wire.
  Domain domain = Domain::field;

  // A circuit over the field may want bits on only some of its inputs. This marks the owners' other
  // wires, which the test for bits skips.
  std::vector<bool> untested{};

  [[nodiscard]] bool tests(std::size_t wire) const { return untested.empty() || !untested[wire]; }
  [[nodiscard]] static InputStage of_owner(const Committee& quorum, const Circuit& circuit,
                                           PartyId owner) {
    const std::size_t i = owner.value() - 1;
    return {quorum,
            {{SeatId(quorum.size), circuit.input_widths[i]}},
            circuit.tested_domain(),
            circuit.untested_wires(i)};
  }
};

// An input that does not count is the default 0. Here that is written as masked value 0 and mask 0.
struct Commitment {
  bool included = false;
  std::vector<MaskedShare> wires;

  static Commitment left_out(const Dealer& owner) {
    return {false, std::vector<MaskedShare>(owner.secrets)};
  }
  void serialize(auto& archive) { archive(included, wires); }
};

struct MaskedInput {
  static constexpr const char* name = "input.masked";
  BOOST_HANA_DEFINE_STRUCT(MaskedInput, (Values, values));

  [[nodiscard]] static MaskedInput of(const Field& field, Values input, const Values& masks) {
    for (std::size_t k = 0; k < input.size(); ++k) input[k] = field.add(input[k], masks[k]);
    return {std::move(input)};
  }
};

// What each party learns (Section 4.3).
struct PartyOutput {
  Values wires;
  bool included = false;           // Its own input is in S.
  std::size_t included_count = 0;  // |S|
  friend bool operator==(const PartyOutput&, const PartyOutput&) = default;
};

struct PartyResult {
  std::optional<PartyOutput> output;
  // What the party's seats held of each owner's input. It is kept so that a checker can
  // learn which inputs the corrupt owners chose.
  std::map<PartyId, std::pair<SeatId, Commitment>> commitments;
};

}  // namespace qmpc
