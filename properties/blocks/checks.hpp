#pragma once

#include "properties/engine/engine.hpp"

namespace qmpc {

// The checks of the protocols that the paper cites.
extern const Check async_thresholds_check, bracha_search_check, broadcast_search_check,
    cmpc_views_check, cmpc_samples_check, decoder_check, cmpc_outputs_check, acmpc_views_check,
    async_cmpc_outputs_check, coded_broadcast_check, coins_check, unfixed_coins_check,
    coin_steering_check, dispute_rules_check, graded_polls_check, known_async_faults_check,
    known_faults_check, product_every_tape_check, seat_rules_check, star_rules_check,
    expected_rounds_check, sync_thresholds_check, vss_every_tape_check, vss_views_check,
    vss_outputs_check, avss_views_check, async_vss_share_outputs_check, avss_every_tape_check,
    reconst_views_check, reconst_outputs_check, async_reconst_outputs_check,
    vss_every_message_check, model_replay_check;

// The scope of the theorems on the synchronous blocks.
inline constexpr const char* every_size =
    "proved in Coq of the model, for one instance by itself: every q, every f < q/3, every field "
    "of more than q elements, and every static, rushing adversary";

// It ties the asynchronous blocks, and Lemma 1, to their model.
extern const Check async_replay_check;

// Entry k counts the runs of ABA, with split inputs and the last seats corrupt, in which some
// honest seat tossed more than k coins.
std::vector<std::size_t> aba_coin_tail(const Committee& committee, const Names& adversaries,
                                       std::size_t runs, std::uint64_t seed,
                                       bool early_coins = false);
// Whether no more runs than (3/4)^k need more than k coins, as far as the sample can tell.
bool is_geometric(const std::vector<std::size_t>& tail, std::size_t runs);

// What a search through all choices of the adversary found.
struct Exploration {
  std::size_t states = 0;
  std::size_t runs = 0;
  double strategies = 0;  // How many sequences of choices the merged states stand for.
  std::optional<std::string> violation;
};

}  // namespace qmpc
