#include "impl/classic/resharing.hpp"

#include "impl/sharing/vss_reconst.hpp"

namespace qmpc {
namespace {

// The first degree + 1 holders that remain fix a polynomial; the others are checked against it.
// Holders that are gone are erasures. Were they zeros, the syndrome would reveal their shares.
class Base {
 public:
  Base(const Field& field, const Resharing& resharing)
      : field_(&field), resharing_(&resharing), interpolation_(field, split()) {}

  [[nodiscard]] const std::vector<std::size_t>& others() const { return others_; }

  [[nodiscard]] std::vector<Share> predict(Element x) const {
    std::vector<Share> sums(resharing_->count);
    const Values weights = interpolation_.weights(x);
    for (std::size_t i = 0; i < base_.size(); ++i) {
      const std::vector<Share>& terms = *resharing_->subshares[base_[i]];
      for (std::size_t k = 0; k < sums.size(); ++k) {
        sums[k] = {field_->mul_add(weights[i], terms[k].value, sums[k].value)};
      }
    }
    return sums;
  }

 private:
  Values split() {
    Values xs;
    for (std::size_t h = 0; h < resharing_->subshares.size(); ++h) {
      if (!resharing_->subshares[h]) continue;
      const bool in_base = base_.size() <= resharing_->degree;
      (in_base ? base_ : others_).push_back(h);
      if (in_base) xs.push_back(point_of(SeatId(h)));
    }
    return xs;
  }

  const Field* field_;
  const Resharing* resharing_;
  std::vector<std::size_t> base_;
  std::vector<std::size_t> others_;
  Interpolation interpolation_;
};

}  // namespace

std::vector<Share> Resharing::recombine(const Field& field) const {
  return Base(field, *this).predict(Element{0});
}

Resharing Resharing::of(SeatRange holders, std::size_t degree, std::size_t count,
                        std::span<const std::optional<Rows>> dealt) {
  Resharing resharing{holders, degree, count, SharesBySeat(dealt.size())};
  for (std::size_t h = 0; h < dealt.size(); ++h) {
    if (!dealt[h]) continue;
    auto& shares = resharing.subshares[h].emplace(count);
    for (std::size_t k = 0; k < count; ++k) shares[k] = dealt[h]->share(k);
  }
  return resharing;
}

std::vector<Share> syndrome_shares(const Field& field, const std::vector<Resharing>& resharings) {
  std::vector<Share> syndromes;
  for (const Resharing& resharing : resharings) {
    const Base base(field, resharing);
    for (const std::size_t h : base.others()) {
      const std::vector<Share> predicted = base.predict(point_of(SeatId(h)));
      for (std::size_t k = 0; k < resharing.count; ++k) {
        syndromes.push_back({field.sub((*resharing.subshares[h])[k].value, predicted[k].value)});
      }
    }
  }
  return syndromes;
}

// With zeros on the base, the syndrome is the dealt word less a codeword: it has the same errors.
std::vector<SeatId> erase_wrong_holders(const Field& field, const Values& syndromes,
                                        std::vector<Resharing>& resharings) {
  std::vector<SeatId> wrong;
  if (syndromes == Values(syndromes.size())) return wrong;
  auto next = syndromes.begin();
  for (Resharing& resharing : resharings) {
    SharesBySeat word(resharing.subshares.size());
    for (std::size_t h = 0, present = 0; h < word.size(); ++h) {
      if (!resharing.subshares[h]) continue;
      word[h].emplace(resharing.count);
      if (present++ <= resharing.degree) continue;
      for (Share& entry : *word[h]) entry = {*next++};
    }
    const auto decoded = decode_batch(field, word, resharing.count, resharing.degree);
    for (std::size_t h = 0; decoded && h < word.size(); ++h) {
      if (!decoded->wrong[h]) continue;
      resharing.subshares[h].reset();
      wrong.push_back(resharing.holders[h]);
    }
  }
  return wrong;
}

Task<> remove_wrong_holders(Seat& me, const Committee& committee,
                            std::vector<Resharing>& resharings) {
  const Values syndromes =
      co_await vss_reconst(me, committee, syndrome_shares(me.field(), resharings));
  for (const SeatId holder : erase_wrong_holders(me.field(), syndromes, resharings))
    me.blame(holder, Offence::wrong_input);
}

}  // namespace qmpc
