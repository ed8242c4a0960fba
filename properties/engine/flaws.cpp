#include "properties/engine/flaws.hpp"

#include <algorithm>

#include "impl/blocks/sync/multiplication.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/paper/sync/gen_rand.hpp"

namespace qmpc::flaws {
namespace {

// All who draw from one tape contribute the same value, every time. In a comparison the honest
// parties do, so the masks of two quorums are related whoever their members are.
class MaskReuser final : public Toolbox {
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override {
    if (!rho_.contains(&me.tape())) rho_[&me.tape()] = me.tape().element(Use::mask);
    const std::vector<Share> shares =
        co_await add_contributions(me, *this, quorum, Values(1, rho_[&me.tape()]));
    co_return shares.front();
  }
  std::map<const Tape*, Element> rho_;
};

class ProductTruncator final : public Toolbox {
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    const std::size_t f = sharing.committee.f;
    std::vector<Bivariate> dealt = mine;
    // In a gadget only the proof of a product has this many polynomials.
    if (mine.size() == ProductProof::size(f)) {
      const auto shared = [&](std::size_t k) {
        const auto line = std::span(mine[k].coefficients()).first(f + 1);
        return Polynomial(line.begin(), line.end());
      };
      Polynomial product = multiply(me.field(), shared(ProductProof::a), shared(ProductProof::b));
      for (std::size_t k = 1; k <= f; ++k) {
        Polynomial d(f + 1);
        d.back() = product[f + k];
        dealt[ProductProof::d(k)] = Bivariate(d, me.tape());
      }
      product.resize(f + 1);
      dealt[ProductProof::c] = Bivariate(product, me.tape());
    }
    co_return co_await Toolbox::vss_share(me, sharing, dealt);
  }
};

View opening_of(const Field& field, const Polynomial& polynomial) {
  View view;
  std::size_t seat = 0;
  for (const Share share : shares_of(field, polynomial, Points::of_seats(field, 4))) {
    view.add_message(
        0, {PartyId(seat + 1), PartyId(5), {}, SeatId(seat), SeatId(4), encode(Opening{{share}})});
    ++seat;
  }
  return view;
}

}  // namespace

Flaw degree_too_low() {
  return {"sharing degree one too low", [](Use use, std::span<Element> out) {
            if (use == Use::coefficients && !out.empty()) out.back() = {};
          }};
}

Flaw zero_masks() {
  return {"a zero mask", [](Use use, std::span<Element> out) {
            if (use == Use::mask) std::ranges::fill(out, Element{});
          }};
}

Flaw nonzero_coefficients() {
  return {"coefficients that are never zero", [](Use use, std::span<Element> out) {
            if (use == Use::coefficients) std::ranges::replace(out, Element{}, Element{1});
          }};
}

Flaw one_mask_for_all_gates() {
  return {"one mask for two gates", {}, [] { return std::make_unique<MaskReuser>(); }};
}

Flaw stale_product() {
  return {"a product shared without fresh randomness", {}, [] {
            return std::make_unique<ProductTruncator>();
          }};
}

Sampler opened_product(const Field& field, Element a, Element b, bool fresh) {
  return [=](Tape& tape) {
    const Polynomial shared_a = random_polynomial(a, 1, tape);
    Polynomial product = multiply(field, shared_a, random_polynomial(b, 1, tape));
    const Polynomial zero = fresh ? random_polynomial({}, 2, tape) : Polynomial(3);
    for (std::size_t i = 0; i < product.size(); ++i) product[i] = field.add(product[i], zero[i]);
    return opening_of(field, product);
  };
}

Sampler opened_product_simulator(const Field& field, Element product) {
  return [=](Tape& tape) { return opening_of(field, random_polynomial(product, 2, tape)); };
}

}  // namespace qmpc::flaws
