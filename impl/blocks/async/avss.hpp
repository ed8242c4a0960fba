#pragma once

#include "impl/blocks/async/reliable_broadcast.hpp"
#include "impl/blocks/async/star.hpp"
#include "impl/blocks/async/star_levels.hpp"
#include "impl/runtime/algebra/berlekamp_welch.hpp"

namespace qmpc {

// To the dealer: 1 for each seat whose cross-check fits the sender's rows.
struct Confirmations {
  static constexpr const char* name = "avss.confirmations";
  BOOST_HANA_DEFINE_STRUCT(Confirmations, (std::vector<std::uint32_t>, fits));
};

// AVSS-Share (Section 3) for a vector of secrets, perfectly secure for f < q/4.
//
// Ben-Or, Canetti and Goldreich broadcast every confirmation so that all can check the dealer's
// star. Here they go only to the dealer, and a seat of C echoes the star only if it fits all of D.
// If C has more than 3f seats, as it always has in a quorum, f + 1 honest ones have done so. They
// fix one polynomial, on which all honest rows of D lie. For a narrower C, see StarLevels. Either
// way it takes O(q^2) messages, not O(q^4).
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
  StarLevels& levels();
  void finish(const std::function<bool(SeatId)>& has_right_rows);

  Channel me_;
  Committee committee_;
  Dealer dealer_;
  std::optional<Star> star_;  // The one proposed, and then the one delivered.
  std::optional<Rows> own_;
  // The cross-checks with one peer. Theirs is opened only if the rows must be recovered.
  struct Checks {
    Payload ours;
    Payload theirs;
  };
  std::vector<Checks> checks_;
  Voters fitting_;
  std::size_t confirmed_ = 0;
  std::unique_ptr<ConfirmationGraph> graph_;  // At the dealer, until it has a star.
  Voters confirmers_;
  std::unique_ptr<StarLevels> levels_;
  ReliableBroadcast broadcast_;
};

}  // namespace qmpc
