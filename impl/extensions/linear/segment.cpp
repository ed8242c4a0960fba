#include "impl/extensions/linear/segment.hpp"

#include "impl/extensions/linear/messages.hpp"

namespace qmpc {

// a, b, r and the randoms at degree f; r at the degree of a product; and, once the crew has shrunk,
// a and b at a degree that is low enough to multiply.
Segment::Segment(const Field& field, const Crew& crew, Order columns, std::size_t rank)
    : field_(&field),
      crew_(&crew),
      columns_(columns),
      rank_(rank),
      blocks_{{{crew.committee().f, 0, 3 * columns.triples + columns.randoms},
               {threshold::product_degree(crew.corrupt()), 2 * columns.triples, columns.triples},
               {crew.corrupt(), 0, crew.dismissed().empty() ? 0 : 2 * columns.triples}}} {}

std::size_t Segment::width() const {
  return blocks_[0].count + blocks_[1].count + blocks_[2].count;
}

std::size_t Segment::coins() const {
  std::size_t count = blocks_[0].count;
  for (const Block& block : blocks_) count += block.count * block.degree;
  return count;
}

Values Segment::draw(Tape& tape) const {
  Values drawn(coins());
  std::span<Element> rest(drawn);
  const auto take = [&](Use use, std::size_t count) {
    tape.draw(use, rest.first(count));
    rest = rest.subspan(count);
  };
  take(Use::mask, blocks_[0].count);
  for (const Block& block : blocks_) {
    for (std::size_t k = 0; k < block.count; ++k) take(Use::coefficients, block.degree);
  }
  return drawn;
}

std::size_t Segment::length(std::uint32_t step, std::size_t receiver) const {
  if (step == LinearStep::deal) return width();
  if (step == LinearStep::alarm) return 1;
  const bool checks = step == LinearStep::check && receiver >= crew_->batch();
  return columns_.triples + (checks ? width() : 0);
}

Segment::Mail Segment::deal(const Values& coins) const {
  Mail mail(crew_->size());
  std::size_t next = blocks_[0].count;
  for (const auto& [degree, first, count] : blocks_) {
    Values polynomials;
    polynomials.reserve(count * (degree + 1));
    for (std::size_t k = 0; k < count; ++k) {
      polynomials.push_back(coins[first + k]);
      for (std::size_t i = 0; i < degree; ++i) polynomials.push_back(coins[next++]);
    }
    const Matrix shares =
        evaluate_at_seats(*field_, polynomials, degree + 1, crew_->committee().size);
    for (std::size_t j = 0; j < mail.size(); ++j) {
      const auto row = shares[crew_->seats()[j].value()];
      mail[j].insert(mail[j].end(), row.begin(), row.end());
    }
  }
  return mail;
}

Segment::Mail Segment::answer(std::uint32_t step, const Mail& heard) {
  if (step == LinearStep::deal) return mix(heard);
  return step == LinearStep::check ? check(heard) : compare(heard);
}

// The honest dealers' sharings and those that honest seats check fix all others, so all are right
// if those are. The first batch is not shown to anybody, and is kept.
Segment::Mail Segment::mix(const Mail& dealt) {
  Matrix shares(dealt.size(), width());
  for (std::size_t i = 0; i < dealt.size(); ++i) std::ranges::copy(dealt[i], shares[i].begin());
  mixed_ = hyper_invertible_product(*field_, shares);

  const std::size_t triples = columns_.triples;
  const std::size_t r = blocks_[0].count;
  const std::size_t a = blocks_[2].count == 0 ? 0 : r + triples;
  Values differences;
  for (std::size_t k = 0; k < triples; ++k) {
    for (std::size_t i = 0; i < crew_->batch(); ++i) {
      const auto row = mixed_[i];
      differences.push_back(field_->sub(field_->mul(row[a + k], row[a + triples + k]), row[r + k]));
    }
  }
  // A column's differences are the coefficients of a polynomial, and each seat opens one point.
  const Matrix points =
      evaluate_at_seats(*field_, differences, crew_->batch(), crew_->committee().size);
  Mail mail;
  for (std::size_t j = 0; j < crew_->size(); ++j) {
    Values& values = mail.emplace_back(points.copy_of(crew_->seats()[j].value()));
    if (j >= crew_->batch()) values.insert(values.end(), mixed_[j].begin(), mixed_[j].end());
  }
  return mail;
}

Segment::Mail Segment::check(const Mail& heard) {
  if (rank_ >= crew_->batch()) {
    Values secrets;
    std::size_t at = columns_.triples;
    for (const auto& [degree, first, count] : blocks_) {
      const Values own = fit(heard, at, count, degree).at_zero(*field_);
      if (secrets.empty()) secrets = own;
      if (!std::ranges::equal(own, std::span(secrets).subspan(first, count))) faulty_ = true;
      at += count;
    }
  }
  const Values point = fit(heard, 0, columns_.triples, blocks_[1].degree).at_zero(*field_);
  Mail mail(crew_->size(), point);
  return mail;
}

Segment::Mail Segment::compare(const Mail& spread) {
  differences_ = fit(spread, 0, columns_.triples, crew_->batch() - 1).coefficients(*field_);
  Mail mail(crew_->size(), Values(1, Element{faulty_ ? 1U : 0U}));
  return mail;
}

Basis Segment::fit(const Mail& heard, std::size_t first, std::size_t count, std::size_t degree) {
  SharesBySeat shares(crew_->committee().size);
  for (std::size_t i = 0; i < heard.size(); ++i) {
    std::vector<Share>& own = shares[crew_->seats()[i].value()].emplace(count);
    for (std::size_t k = 0; k < count; ++k) own[k] = {heard[i][first + k]};
  }
  Basis basis(shares, count, degree);
  const Matrix expected = basis.at_others(*field_);
  for (std::size_t i = 0; i < expected.rows(); ++i) {
    if (!std::ranges::equal(expected[i], std::span(heard[degree + 1 + i]).subspan(first, count)))
      faulty_ = true;
  }
  return basis;
}

void Segment::deliver(std::vector<Share>& triples, std::vector<Share>& randoms) const {
  const std::size_t count = columns_.triples;
  for (std::size_t i = 0; i < crew_->batch(); ++i) {
    const auto row = mixed_[i];
    for (std::size_t k = 0; k < count; ++k) {
      const Element ab = field_->add(differences_[k * crew_->batch() + i], row[2 * count + k]);
      triples.insert(triples.end(), {{row[k]}, {row[count + k]}, {ab}});
    }
    for (const Element value : row.subspan(3 * count, columns_.randoms)) randoms.push_back({value});
  }
}

}  // namespace qmpc
