#pragma once

#include <map>

#include "impl/common/rows.hpp"
#include "impl/net/message.hpp"
#include "impl/seating/method.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// What a member of a wire's quorum holds (Section 4.1.2): y + r, and its share of r.
struct MaskedShare {
  Element masked;
  Share mask;

  [[nodiscard]] Share unmasked(const Field& field) const { return {field.sub(masked, mask.value)}; }
};

// Q_i with its one owner P_i as a guest or, in the flat seating, all owners at once.
struct InputStage {
  Committee quorum;
  std::vector<Dealer> owners;  // With one secret for each input wire.
  Domain domain = Domain::field;
  Cmpc cmpc = Cmpc::bgw;  // For the test of bits.
  // Over the wires of all owners: those whose test is of 0, since they need not be bits.
  std::vector<bool> untested{};

  [[nodiscard]] bool tests(std::size_t wire) const { return untested.empty() || !untested[wire]; }
  // In Q_i, for i from 1.
  [[nodiscard]] static InputStage of_owner(const Committee& quorum, const Circuit& circuit,
                                           std::size_t i, Cmpc cmpc);

  // Without quorums, where P_i has seat i - 1.
  [[nodiscard]] static InputStage of_all(const Committee& committee, const Circuit& circuit);
};

// An input that does not count has masked value 0 and mask 0, and so is the default 0.
struct Commitment {
  bool included = false;
  std::vector<MaskedShare> wires;
};

struct MaskedInput {
  static constexpr const char* name = "input.masked";
  BOOST_HANA_DEFINE_STRUCT(MaskedInput, (Values, values));

  [[nodiscard]] static MaskedInput of(const Field& field, Values input, const Values& masks);
};

// What an owner sends, in either model.
struct MaskedOffer {
  MaskedInput masked;
  std::vector<Bivariate> polynomials;
};

[[nodiscard]] MaskedOffer mask_input(const Field& field, Tape& tape, std::size_t degree,
                                     const Values& input, const Values& masks);

// x^2 - x for each input x.
[[nodiscard]] Circuit bit_test_circuit(std::size_t wires);

// What each party learns (Section 4.3).
struct PartyOutput {
  Values wires;
  bool included = false;           // Its own input is in S.
  std::size_t included_count = 0;  // |S|
  friend bool operator==(const PartyOutput&, const PartyOutput&) = default;
};

struct PartyResult {
  std::optional<PartyOutput> output;
  // What its seats held of each owner's input. It is kept so that a checker can
  // learn which inputs the corrupt owners chose.
  std::map<PartyId, std::pair<SeatId, Commitment>> commitments;
};

// Notes one owner's commitment in a seat's result and output, and appends its shares of the input.
void record_flat_input(const Field& field, SeatId seat, PartyId owner, const Commitment& commitment,
                       PartyResult& result, PartyOutput& output, std::vector<Share>& shares);

}  // namespace qmpc
