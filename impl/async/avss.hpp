#pragma once

#include "impl/algebra/berlekamp_welch.hpp"
#include "impl/async/reliable_broadcast.hpp"

namespace qmpc {

// To the dealer: 1 for each seat whose cross-check fits the sender's rows.
struct Confirmations {
  static constexpr const char* name = "avss.confirmations";
  BOOST_HANA_DEFINE_STRUCT(Confirmations, (std::vector<std::uint32_t>, fits));
};

// AVSS-Share (Section 3) for a vector of secrets, perfectly secure for f < q/4.
//
// Ben-Or, Canetti and Goldreich broadcast every confirmation so that all can check the dealer's
// star. Here confirmations go only to the dealer, which broadcasts a clique W of q - f seats, and a
// seat of W echoes that only if it fits all of W. So at least q - 3f > f honest seats of W fit all
// of W. They fix one polynomial, on which all honest rows of W lie. That takes O(q^2) messages, not
// O(q^4).
class Avss final : public AsyncSharing, private Handler {
 public:
  Avss(const Channel& me, const Committee& committee, const Dealer& dealer);
  void deal(const std::vector<Bivariate>& polynomials) override;

 private:
  void handle(SeatId from, const Payload& payload) override;
  void take_deal(SeatId from, const Payload& payload);
  void take_cross_check(SeatId from, const Payload& payload);
  void take_confirmations(SeatId from, const Payload& payload);
  void compare(SeatId peer);
  void confirm();
  void advance();
  void finish(const std::vector<SeatId>& clique);

  Channel me_;
  Committee committee_;
  Dealer dealer_;
  std::optional<std::vector<SeatId>> proposed_;
  std::optional<Rows> own_;
  // The cross-checks with one peer. Theirs is opened only if the rows must be recovered.
  struct Checks {
    Payload ours;
    Payload theirs;
  };
  std::vector<Checks> checks_;
  Voters fitting_;
  std::size_t confirmed_ = 0;
  std::vector<std::vector<bool>> confirms_;  // At the dealer.
  Voters confirmers_;
  ReliableBroadcast clique_;
};

}  // namespace qmpc
