#pragma once

#include "impl/mpc/masked_share.hpp"
#include "impl/sharing/rows.hpp"
#include "impl/toolbox.hpp"
#include "spec/circuit.hpp"

namespace qmpc {

// Q_i with its one owner P_i as a guest or, in the flat seating, all owners at once.
struct InputStage {
  Committee quorum;
  std::vector<Dealer> owners;  // With one secret for each input wire.
  Domain domain = Domain::field;
};

// An input that does not count has masked value 0 and mask 0, and so is the default 0.
struct Commitment {
  bool included = false;
  std::vector<MaskedShare> wires;
};

struct MaskedInput {
  static constexpr const char* name = "input.masked";
  BOOST_HANA_DEFINE_STRUCT(MaskedInput, (Values, values));
};

// Input Commitment (Protocol 1, step 2). Members get one commitment for each owner.
Task<std::vector<Commitment>> commit_inputs(Seat& me, Toolbox& tools, const InputStage& stage,
                                            const Values& input);
[[nodiscard]] Round input_rounds(const Toolbox& tools, const Committee& quorum, Domain domain);

// Its two halves: the paper's steps, for given masks, and the check that Boolean inputs are bits.
Task<std::vector<Commitment>> commit_with_masks(Seat& me, Toolbox& tools, const InputStage& stage,
                                                const Values& input, const Values& masks);
Task<> exclude_non_bits(Seat& me, Toolbox& tools, const InputStage& stage,
                        std::vector<Commitment>& commitments);

// What an owner sends, in either model.
struct MaskedOffer {
  MaskedInput masked;
  std::vector<Bivariate> polynomials;
};
[[nodiscard]] MaskedOffer mask_input(const Field& field, Tape& tape, std::size_t degree,
                                     const Values& input, const Values& masks);

// x^2 - x for each input x.
[[nodiscard]] Circuit bit_test_circuit(std::size_t wires);

}  // namespace qmpc
