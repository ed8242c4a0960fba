#include "runs/trials/graded.hpp"

#include "impl/blocks/sync/gradecast.hpp"
#include "impl/blocks/sync/graded_vss.hpp"

namespace qmpc {
namespace {

// An honest sender has grade 2 everywhere, and any sender's grades differ by 1 at most.
bool are_grades(const spec::Shares& grades, bool honest_sender) {
  std::set<std::uint64_t> given;
  for (const auto& [seat, grade] : grades) given.insert(grade.value.residue);
  return *given.rbegin() <= std::min<std::uint64_t>(*given.begin() + 1, 2) &&
         (!honest_sender || *given.begin() == 2);
}

}  // namespace

Task<Values> GradecastTrial::play_seat(Seat& me, Toolbox& /*tools*/) const {
  const Topic topic{tag_of<Relay>, 0, 3};
  const std::uint64_t own =
      honest(me.id()) ? me.point().residue : scenario().inputs[0][0].residue % 100;
  const Payload mine = encode(Relay{{}, {static_cast<std::uint32_t>(own)}});
  const std::vector<Graded> graded = co_await gradecast(me, quorum(), mine, topic);
  Values flat;
  for (const auto& [value, grade] : graded)
    flat.insert(flat.end(), {{grade}, fingerprint_of(value)});
  co_return flat;
}

Outputs GradecastTrial::allowed(const Outputs& real) const {
  for (const SeatId sender : quorum().members()) {
    const spec::Shares grades = column(real, 2 * sender.value());
    std::set<Element> values;
    if (honest(sender))
      values.insert(
          fingerprint_of(encode(Relay{{}, {static_cast<std::uint32_t>(sender.value() + 1)}})));
    for (const auto& [seat, value] : column(real, 2 * sender.value() + 1)) {
      if ((grades.at(seat).value == Element{}) != (value.value == Element{})) return {};
      if (value.value != Element{}) values.insert(value.value);
    }
    if (values.size() > 1 || !are_grades(grades, honest(sender))) return {};
  }
  return real;
}

Element GradedVssTrial::secret_of(SeatId dealer, std::size_t k) const {
  return members().field.mul(scenario().inputs[0][0],
                             {(dealer.value() + k) % scenario().conditions.prime});
}

// For each dealer: the grade, whether there are rows, and the two shares.
Task<Values> GradedVssTrial::play_seat(Seat& me, Toolbox& /*tools*/) const {
  const std::vector<Share> secrets{{secret_of(me.id(), 0)}, {secret_of(me.id(), 1)}};
  const std::vector<Bivariate> mine = Bivariate::hiding(secrets, quorum().f, me.tape());
  const GradedSharings result = co_await graded_vss(me, quorum(), mine);
  Values flat;
  for (std::size_t d = 0; d < quorum().size; ++d) {
    const std::optional<Rows>& rows = result.dealt.at(d);
    flat.insert(flat.end(), {{result.grades.at(d)}, {rows ? 1U : 0U}});
    for (std::size_t k = 0; k < secrets.size(); ++k)
      flat.push_back(rows ? rows->share(k).value : Element{});
  }
  co_return flat;
}

Outputs GradedVssTrial::allowed(const Outputs& real) const {
  const spec::Seats seats = members();
  const auto is_zero = [](const auto& entry) { return entry.second.value == Element{}; };
  for (const SeatId dealer : quorum().members()) {
    const std::size_t at = 4 * dealer.value();
    if (!are_grades(column(real, at), honest(dealer))) return {};
    if (std::ranges::all_of(column(real, at), is_zero)) continue;
    if (std::ranges::any_of(column(real, at + 1), is_zero)) return {};
    for (std::size_t k = 0; k < 2; ++k) {
      const spec::Shares shares = column(real, at + 2 + k);
      const auto fits = [&](const auto& entry) {
        return seats.at(shares, point_of(entry.first)) == entry.second.value;
      };
      if (!std::ranges::all_of(shares, fits) ||
          (honest(dealer) && seats.secret(shares) != secret_of(dealer, k)))
        return {};
    }
  }
  return real;
}

}  // namespace qmpc
