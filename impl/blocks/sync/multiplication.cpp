#include "impl/blocks/sync/multiplication.hpp"

#include <algorithm>

#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/cmpc.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"

namespace qmpc {
namespace {

void append_proof(Seat& me, std::size_t f, const Factors& factors, std::vector<Bivariate>& out) {
  const Field& field = me.field();
  Tape& tape = me.tape();
  const Polynomial a = random_polynomial(factors.a.value, f, tape);
  const Polynomial b = random_polynomial(factors.b.value, f, tape);
  Polynomial rest = multiply(field, a, b);
  const Polynomial c = random_polynomial(rest[0], f, tape);
  for (std::size_t i = 0; i <= f; ++i) rest[i] = field.sub(rest[i], c[i]);
  for (const Polynomial* shared : {&a, &b, &c}) out.emplace_back(*shared, tape);

  // The D_k are uniform subject to the equation. It fixes their first and last coefficients.
  std::vector<Polynomial> d(f + 1, Polynomial(f + 1));
  for (std::size_t k = 1; k <= f; ++k) {
    tape.draw(Use::coefficients, std::span(d[k]).subspan(1, f - 1));
    for (std::size_t i = 1; i < f; ++i) rest[k + i] = field.sub(rest[k + i], d[k][i]);
  }
  for (std::size_t k = 1; k <= f; ++k) {
    d[k].front() = rest[k];
    d[k].back() = rest[k + f];
    out.emplace_back(d[k], tape);
  }
}

// `proof` holds the value of each of the polynomials at x.
bool holds(const Field& field, std::span<const Element> proof, Element x) {
  return field.mul(proof[ProductProof::a], proof[ProductProof::b]) ==
         evaluate(field, proof.subspan(ProductProof::c), x);
}

// Each dealer's shares of these parts of all its proofs.
Resharing gather(const Committee& committee, const Dealt& dealt, std::size_t products,
                 std::initializer_list<std::size_t> parts, std::size_t degree) {
  Resharing resharing{committee.members(), degree, products * parts.size(),
                      SharesBySeat(dealt.size())};
  for (std::size_t dealer = 0; dealer < dealt.size(); ++dealer) {
    if (!dealt[dealer]) continue;
    auto& shares = resharing.subshares[dealer].emplace();
    shares.reserve(resharing.count);
    for (std::size_t k = 0; k < products; ++k) {
      for (const std::size_t part : parts) {
        shares.push_back(dealt[dealer]->share(k * ProductProof::size(committee.f) + part));
      }
    }
  }
  return resharing;
}

Payload accuse(const Seat& me, const Committee& committee, const Dealt& dealt,
               std::size_t products) {
  Accusations accusations;
  Values proof(ProductProof::size(committee.f));
  for (const SeatId dealer : committee.members()) {
    const std::optional<Rows>& rows = dealt[dealer.value()];
    for (std::uint32_t k = 0; rows && k < products; ++k) {
      for (std::size_t i = 0; i < proof.size(); ++i)
        proof[i] = rows->share(k * proof.size() + i).value;
      if (holds(me.field(), proof, me.point())) continue;
      accusations.list.push_back({dealer, k});
      break;
    }
  }
  return accusations.list.empty() ? Payload() : encode(accusations);
}

// Opens each accuser's shares of the proof that it disputes. Either the accuser or the dealer is
// corrupt, so the adversary has those shares already.
Task<> judge(Seat& me, const Committee& committee, const std::vector<Payload>& broadcasts,
             std::size_t products, Dealt& dealt) {
  const std::size_t size = ProductProof::size(committee.f);
  std::vector<std::pair<SeatId, SeatId>> cases;
  std::vector<Share> shares;
  for (const SeatId accuser : committee.members()) {
    if (broadcasts[accuser.value()].empty()) continue;
    const auto accusations =
        me.parse<Accusations>(accuser, broadcasts[accuser.value()], [&](const auto& m) {
          return m.list.size() <= committee.size && std::ranges::all_of(m.list, [&](const auto& a) {
                   return committee.contains(a.dealer) && a.product < products &&
                          dealt[a.dealer.value()];
                 });
        });
    if (!accusations) continue;
    for (const Accusation& a : accusations->list) {
      cases.emplace_back(accuser, a.dealer);
      for (std::size_t i = 0; i < size; ++i) {
        shares.push_back({dealt[a.dealer.value()]->at(me.field(), a.product * size + i, accuser)});
      }
    }
  }
  if (cases.empty()) co_return;
  const Values opened = co_await vss_reconst(me, committee, std::move(shares));
  for (std::size_t k = 0; k < cases.size(); ++k) {
    const auto [accuser, dealer] = cases[k];
    if (holds(me.field(), std::span(opened).subspan(k * size, size), point_of(accuser))) {
      me.blame(accuser, Offence::false_complaint);
    } else {
      me.blame(dealer, Offence::wrong_product);
      dealt[dealer.value()].reset();
    }
  }
}

}  // namespace

Task<std::vector<Share>> multiply_shares(Seat& me, Blocks& tools, const Committee& committee,
                                         const std::vector<Factors>& factors) {
  const std::size_t f = committee.f;
  const std::size_t products = factors.size();

  // 1. Each seat deals its two shares, their product, and the proof.
  std::vector<Bivariate> mine;
  mine.reserve(products * ProductProof::size(f));
  for (const Factors& pair : factors) append_proof(me, f, pair, mine);
  const Sharing sharing = Sharing::by_all_members(committee, mine.size());
  me.label(Purpose::product);
  Dealt dealt = co_await tools.vss_share(me, sharing, mine);

  // 2. A and B must hide the dealer's true shares.
  std::vector<Resharing> claimed;
  claimed.push_back(gather(committee, dealt, products, {ProductProof::a, ProductProof::b}, f));
  co_await remove_wrong_holders(me, committee, claimed);
  for (std::size_t dealer = 0; dealer < dealt.size(); ++dealer) {
    if (!claimed.front().subshares[dealer]) dealt[dealer].reset();
  }

  // 3. The equation has degree 2f, so if it holds at the 2f + 1 honest points it holds at 0.
  me.allow(64 + sizeof(Share) * committee.size * committee.size * ProductProof::size(f));
  const Topic topic{tag_of<Accusations>, 0, 1 + 2 * committee.size};
  const auto accusations = co_await broadcast(me, tools, committee, seats_of(committee.members()),
                                              accuse(me, committee, dealt, products), topic);
  co_await judge(me, committee, accusations, products, dealt);

  // 4. The products of the shares lie on a polynomial of degree 2f.
  co_return gather(committee, dealt, products, {ProductProof::c}, threshold::product_degree(f))
      .recombine(me.field());
}

Round multiplication_rounds(const Blocks& tools, const Committee& committee) {
  return tools.vss_rounds(committee) + 1 + broadcast_rounds(tools, committee) + 1;
}

}  // namespace qmpc
