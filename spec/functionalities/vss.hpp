#pragma once

#include <algorithm>
#include <optional>

#include "spec/functionalities/arithmetic.hpp"

namespace qmpc::spec {

// S(x, y) = sum of S[i][j] x^i y^j. The secret is S(0, 0); seat s gets the row S(x, s + 1), whose
// constant term is its share.
using Bivariate = std::vector<Values>;
using Rows = std::map<SeatId, Values>;

// Every seat's row, or none if S is not symmetric of degree f.
inline std::optional<Rows> rows_of(const Seats& seats, const Bivariate& s) {
  const auto fits = [&](const Values& line) { return line.size() == seats.f + 1; };
  if (s.size() != seats.f + 1 || !std::ranges::all_of(s, fits)) return std::nullopt;
  const Zp& field = seats.field;
  Rows rows;
  for (std::size_t seat = 0; seat < seats.size; ++seat) {
    Values& row = rows[SeatId(seat)] = Values(seats.f + 1);
    for (std::size_t i = 0; i <= seats.f; ++i) {
      for (std::size_t j = seats.f + 1; j-- > 0;) {
        if (s[i][j] != s[j][i]) return std::nullopt;
        row[i] = field.add(field.mul(row[i], point_of(SeatId(seat))), s[i][j]);
      }
    }
  }
  return rows;
}

// F_VSS-Share (Section 3).
// Of an honest dealer's sharing the adversary learns the corrupt rows, and chooses nothing.
// For a corrupt dealer it chooses S; anything that is no sharing disqualifies the dealer.
// F_AVSS-Share is the same, but then no honest seat ever finishes.
struct VssShare {
  using Leak = Rows;
  using Choice = Bivariate;
  struct Result {
    std::optional<Rows> outputs;  // None: the dealer is disqualified.
    Nothing reply;
  };

  VssShare(Seats quorum, std::optional<Element> honest_secret, const Coins& coins)
      : seats(std::move(quorum)) {
    if (!honest_secret) return;
    Bivariate s(seats.f + 1, Values(seats.f + 1));
    for (std::size_t i = 0; i <= seats.f; ++i) {
      for (std::size_t j = 0; j <= i; ++j) s[i][j] = s[j][i] = i == 0 ? *honest_secret : coins();
    }
    honest_rows = rows_of(seats, s);
  }

  [[nodiscard]] Leak leak() const {
    Rows rows = honest_rows.value_or(Rows{});
    std::erase_if(rows, [&](const auto& row) { return !seats.corrupt.contains(row.first); });
    return rows;
  }

  [[nodiscard]] Result run(const Choice& s) const {
    return {honest_rows ? honest_rows : rows_of(seats, s), {}};
  }

  Seats seats;
  std::optional<Rows> honest_rows;
};

// F_VSS-Reconst (Section 3): every seat gets the secret that the honest shares define.
// The adversary learns those shares, and chooses nothing.
struct VssReconst {
  using Leak = Shares;
  using Choice = Nothing;
  struct Result {
    Element outputs;
    Nothing reply;
  };

  [[nodiscard]] Leak leak() const { return honest_shares; }
  [[nodiscard]] Result run(Choice /*none*/) const { return {seats.secret(honest_shares), {}}; }

  Seats seats;
  Shares honest_shares;
};

}  // namespace qmpc::spec
