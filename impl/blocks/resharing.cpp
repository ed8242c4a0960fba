#include "impl/blocks/resharing.hpp"

#include <algorithm>

namespace qmpc {

std::vector<Share> Resharing::recombine(const Field& field) const {
  std::vector<Share> shares;
  shares.reserve(count);
  for (const Element value : Basis(subshares, count, degree).at_zero(field))
    shares.push_back({value});
  return shares;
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

// The first degree + 1 holders that remain fix a polynomial; the others are checked against it.
// Holders that are gone are erasures. Were they zeros, the syndrome would reveal their shares.
std::vector<Share> syndrome_shares(const Field& field, const std::vector<Resharing>& resharings) {
  std::vector<Share> syndromes;
  for (const Resharing& resharing : resharings) {
    const Basis basis(resharing.subshares, resharing.count, resharing.degree);
    const Matrix predicted = basis.at_others(field);
    syndromes.reserve(syndromes.size() + predicted.rows() * resharing.count);
    for (std::size_t i = 0; i < predicted.rows(); ++i) {
      const std::vector<Share>& dealt = *resharing.subshares[basis.others()[i]];
      for (std::size_t k = 0; k < resharing.count; ++k)
        syndromes.push_back({field.sub(dealt[k].value, predicted[i][k])});
    }
  }
  return syndromes;
}

// With zeros on the base, the syndrome is the dealt word less a codeword: it has the same errors.
std::vector<SeatId> erase_wrong_holders(const Field& field, const Values& syndromes,
                                        std::vector<Resharing>& resharings) {
  std::vector<SeatId> wrong;
  if (std::ranges::all_of(syndromes, [](Element e) { return e == Element{}; })) return wrong;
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

}  // namespace qmpc
