#pragma once

#include <cstdint>
#include <vector>

// How long the randomized agreements take, in runs whose honest inputs are split and under attack.
namespace qmpc {

// The rounds until the last honest seat has decided, for each run.
[[nodiscard]] std::vector<std::size_t> feldman_micali_rounds(std::size_t q, std::size_t runs,
                                                             std::uint64_t seed);

// Entry k counts the runs of ABA, at q = 5, in which some honest seat tossed more than k coins.
[[nodiscard]] std::vector<std::size_t> aba_coin_tail(std::size_t runs, std::uint64_t seed);

}  // namespace qmpc
