#pragma once

#include "impl/blocks/messages.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "impl/runtime/net/channel.hpp"

namespace qmpc {

// Online error correction: none until degree + f + 1 of the shares so far lie on the same
// polynomials. Then degree + 1 of those are honest, so the polynomials are right.
[[nodiscard]] std::optional<DecodedBatch> decode_online(const Field& field,
                                                        const SharesBySeat& shares,
                                                        std::size_t count, std::size_t degree,
                                                        std::size_t f);

// AVSS-Reconst (Section 3), for sharings of degree up to 2f with f < q/4.
class AvssReconst final : private Handler {
 public:
  // `open` may later be given fewer than `most` sharings.
  AvssReconst(const Channel& me, const Committee& committee, std::size_t degree, std::size_t most);
  void open(std::vector<Share> mine);
  // In place of `open`, where sharings go to one seat alone: members `tell` it, and it expects
  // `most` sharings.
  void tell(SeatId to, std::vector<Share> mine) const {
    me_.send(to, encode(Opening{std::move(mine)}));
  }
  void expect_all() { opened_ = true; }
  Future<Values> secrets;

 private:
  void handle(SeatId from, const Payload& payload) override;
  void advance();

  Channel me_;
  Committee committee_;
  std::size_t degree_;
  std::size_t count_;
  bool opened_ = false;
  SharesBySeat received_;
};

}  // namespace qmpc
