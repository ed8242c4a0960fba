#include "properties/engine/flaws.hpp"

#include <algorithm>

#include "impl/blocks/sync/multiplication.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/blocks/sync/vss_share.hpp"
#include "impl/paper/sync/gen_rand.hpp"
#include "runs/words.hpp"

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

// It shares the same secrets, with one random coefficient replaced by 0. Only privacy suffers.
class OneCoefficientLess final : public Toolbox {
 public:
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    std::vector<Bivariate> weaker;
    for (const Bivariate& polynomial : mine) {
      Values coefficients = polynomial.coefficients();
      coefficients.back() = {};
      weaker.emplace_back(sharing.committee.f + 1, std::move(coefficients));
    }
    co_return co_await qmpc::vss_share(me, *this, sharing, weaker);
  }
};

// It keeps no blames, which shows only under attack.
class Forgiving final : public Toolbox {
 public:
  Task<Dealt> vss_share(Seat& me, const Sharing& sharing,
                        const std::vector<Bivariate>& mine) override {
    me.stop_blaming();
    return qmpc::vss_share(me, *this, sharing, mine);
  }
};

// Each quorum runs Gen-Rand for every gate, and keeps its first result for all of them.
class OneMaskPerQuorum final : public Toolbox {
 public:
  Task<Share> gen_rand(Seat& me, const Committee& quorum) override {
    const Share fresh = co_await Toolbox::gen_rand(me, quorum);
    Roster members = me.roster();
    members.resize(quorum.size);
    co_return first_.try_emplace({members, me.id()}, fresh).first->second;
  }

 private:
  std::map<std::pair<Roster, SeatId>, Share> first_;
};

// It counts an owner whose sharing was disqualified, which shows only under attack.
class CountsTheDisqualified final : public Toolbox {
 public:
  Task<InputMasks> share_masks(Seat& me, const InputStage& stage) override {
    InputMasks masks = co_await Toolbox::share_masks(me, stage);
    std::ranges::fill(masks.dealt, 1);
    co_return masks;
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

Flaw named(std::string_view id) {
  static const std::map<std::string_view, Flaw> all{
      {"degree-too-low", degree_too_low()},
      {"zero-masks", zero_masks()},
      {"nonzero-coefficients", nonzero_coefficients()},
      {"one-mask-for-all-gates", one_mask_for_all_gates()},
      {"stale-product", stale_product()},
      {"fixed-coefficient",
       {"one coefficient that is not random", {}, std::make_unique<OneCoefficientLess>}},
      {"one-mask-for-two-wires",
       {"one mask for two wires",
        [](Use use, std::span<Element> out) {
          if (use == Use::mask && out.size() > 1) out.back() = out.front();
        }}},
      {"no-blame", {"seats that blame nobody", {}, std::make_unique<Forgiving>}},
      {"one-mask-for-two-gates",
       {"one mask for two gates", {}, std::make_unique<OneMaskPerQuorum>}},
      {"disqualified-owner-counts",
       {"a disqualified owner counts", {}, std::make_unique<CountsTheDisqualified>}}};
  if (id.empty()) return {};
  if (all.contains(id)) return all.at(id);
  throw InputError("there is no control " + excerpt(id));
}

void with_control(const Scenario& scenario, World::Probes probes,
                  const std::function<void(const World::Probes&)>& use) {
  const Flaw flaw = named(scenario.control);
  const Field field(scenario.conditions.prime);
  SeededTape tape(field, Stream(scenario.conditions.seed, "control"));
  with_flaw(flaw, tape, [&](const World::Probes& flawed) {
    if (flaw.spoil_draw) probes.honest_tape = flawed.honest_tape;
    if (flaw.make_tools) probes.tools = flawed.tools;
    use(probes);
  });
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
