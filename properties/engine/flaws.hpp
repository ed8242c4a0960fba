#pragma once

#include "properties/engine/worlds.hpp"

// Broken protocols whose outputs are right. Each leaves the flow of messages as it is, so that only
// a comparison of distributions can tell.
namespace qmpc::flaws {

[[nodiscard]] Flaw degree_too_low();
[[nodiscard]] Flaw zero_masks();
[[nodiscard]] Flaw nonzero_coefficients();
[[nodiscard]] Flaw one_mask_for_all_gates();
// Each seat shares its product with the low half of A(x) B(x), and not with a fresh polynomial.
[[nodiscard]] Flaw stale_product();

// By the id that `test --control` and a scenario give it; no flaw for the empty one. Beside those
// above there are some for the replays. Throws InputError for an unknown id.
[[nodiscard]] Flaw named(std::string_view id);
// Runs `use` with these probes, and with those that put in the scenario's flaw.
void with_control(const Scenario& scenario, World::Probes probes,
                  const std::function<void(const World::Probes&)>& use);

// Four seats multiply their shares of a and b and open the result to an observer, with or without
// first adding a fresh sharing of zero. Without it the opened polynomial always factors, although
// no affine relation holds among the shares.
[[nodiscard]] Sampler opened_product(const Field& field, Element a, Element b, bool fresh);
// Its simulator: a uniform polynomial of degree 2 through the product.
[[nodiscard]] Sampler opened_product_simulator(const Field& field, Element product);

}  // namespace qmpc::flaws
