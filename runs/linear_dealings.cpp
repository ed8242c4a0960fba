#include "runs/linear_dealings.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "impl/extensions/linear/messages.hpp"
#include "runs/words.hpp"

namespace qmpc {

void LinearDealings::see(const Field& field, Round now, const Envelope& e, const Origin& origin,
                         bool to_honest) {
  if (e.payload.tag() == tag_of<Testimony> && segments_.contains(e.instance))
    segments_.at(e.instance).rbegin()->second.thrown_away = true;
  if (e.payload.tag() != tag_of<LinearStep>) return;
  const LinearStep said = decode<LinearStep>(field, e.payload).value();
  if (said.step != LinearStep::deal) return;
  Dealing& dealing = segments_[e.instance][now]
                         .by_dealer
                         .try_emplace(e.sender, origin.committee,
                                      SharesBySeat(origin.committee.size), said.values.size())
                         .first->second;
  ++dealing.crew;
  std::vector<Share>& shares = dealing.shares.at(e.receiver.value()).emplace();
  for (const Element value : said.values) {
    shares.push_back({value});
    if (to_honest) dealing.of_honest_seats.push_back(value);
  }
  shares.resize(dealing.count);
}

bool LinearDealings::is_fresh(const Field& field, const Dealing& dealing, Residues& drawn) {
  const std::size_t crew = dealing.crew;
  const Values all = Basis(dealing.shares, dealing.count, crew - 1).coefficients(field);
  const auto fresh = [&](Element x) { return x != Element{} && drawn.insert(x.residue).second; };
  Residues dealt_once;
  std::vector<std::size_t> second_degrees;
  for (std::size_t k = 0; k < dealing.count; ++k) {
    auto polynomial = std::span(all).subspan(k * crew, crew);
    while (polynomial.size() > 1 && polynomial.back() == Element{})
      polynomial = polynomial.first(polynomial.size() - 1);
    const std::size_t degree = polynomial.size() - 1;
    if (!std::ranges::all_of(polynomial.subspan(1), fresh)) return false;
    if (dealt_once.erase(polynomial[0].residue) > 0) {
      second_degrees.push_back(degree);
    } else if (degree == dealing.committee.f && fresh(polynomial[0])) {
      dealt_once.insert(polynomial[0].residue);
    } else {
      return false;
    }
  }
  // A triple's r has the degree of a product. After a dismissal, a and b have that of a factor.
  const std::size_t pairs = (dealing.committee.size - crew) / 2;
  const std::size_t corrupt = dealing.committee.f - pairs;
  std::vector<std::size_t> due(second_degrees.size() / (pairs == 0 ? 1 : 3), 2 * corrupt);
  due.resize(second_degrees.size(), corrupt);
  return second_degrees == due;
}

std::optional<std::string> LinearDealings::fault(const Field& field, const Told& told,
                                                 Residues& drawn) const {
  for (const auto& [instance, segments] : segments_) {
    for (const auto& [round, segment] : segments) {
      for (const auto& [dealer, dealing] : segment.by_dealer) {
        const bool leaks =
            !segment.thrown_away && std::ranges::any_of(dealing.of_honest_seats, told);
        if (!leaks && is_fresh(field, dealing, drawn)) continue;
        return fmt::format("privacy: {}; seat {} dealt it in round {} of {}:{}",
                           leaks ? "a corrupt party got an honest seat's share"
                                 : "an honest linear sharing is not fresh, or not of its degree",
                           dealer.value(), round, name_of(instance.stage, stage_names),
                           instance.index);
      }
    }
  }
  return std::nullopt;
}

}  // namespace qmpc
