#include <algorithm>

#include "adversaries/forgery.hpp"
#include "adversaries/tactics.hpp"
#include "adversaries/tampering.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/multiplication.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/pieces.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/blocks/sync/vss_messages.hpp"
#include "impl/blocks/sync/vss_reconst.hpp"
#include "impl/hybrid/hybrid.hpp"
#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {
namespace {

// Where some proof of a product starts among the dealer's polynomials.
std::optional<std::size_t> pick_proof(Strike& strike, const Payload& payload) {
  const std::size_t f = strike.origin.committee.f;
  const std::size_t each = payload.tag() == tag_of<Deal> ? f + 1 : (f + 1) * (f + 1);
  const std::size_t products = payload.elements().size() / each / ProductProof::size(f);
  if (strike.origin.purpose != Purpose::product || products == 0) return std::nullopt;
  if (payload.tag() != tag_of<Deal> && payload.tag() != tag_of<VssCall>) return std::nullopt;
  return strike.own.below(products) * ProductProof::size(f);
}

void split_vote(Strike& strike, Envelope& message) {
  const bool side = strike.shared.at(message.receiver.value()).percent(50);
  edit<Votes>(strike.field, message.payload,
              [&](Votes& cast) { std::ranges::fill(cast.votes, side ? Votes::yes : Votes::no); });
  split_async_votes(strike, side, message);
  if (!side) return;
  // A contested echo keeps its receiver from stopping early.
  if (message.payload.tag() == tag_of<Echo> || message.payload.tag() == tag_of<Pieces>)
    message.payload = altered(strike.field, message.payload, strike.own);
  edit<Announcement>(strike.field, message.payload, [&](Announcement& announcement) {
    announcement.value = announcement.value.empty()
                             ? forged(strike.field, strike.origin.topic, strike.own)
                             : altered(strike.field, announcement.value, strike.own);
  });
}

// A few honest seats get a row that still agrees with f others.
void near_valid(Strike& strike, Envelope& message) {
  edit<Deal>(strike.field, message.payload, [&](Deal& deal) {
    const std::size_t width = strike.origin.committee.f + 1;
    const std::vector<SeatId> honest = honest_members(strike);
    const std::size_t victims = std::min(honest.size(), 1 + strike.own.below(width));
    if (deal.coefficients.size() < width ||
        std::ranges::count(std::span(honest).last(victims), message.receiver) == 0) {
      return;
    }
    const auto row = std::span(deal.coefficients)
                         .subspan(strike.own.below(deal.coefficients.size() / width) * width);
    const Polynomial error = hidden_error(strike, width - 1);
    for (std::size_t i = 0; i < width; ++i) row[i] = strike.field.add(row[i], error[i]);
  });
}

// Adds (xy)^(f+1), so that the rows are consistent and too long; or y^(f+1), so that they have the
// right length and the shares lie on no polynomial of degree f.
void over_degree(Strike& strike, Envelope& message) {
  const std::size_t width = strike.origin.committee.f + 1;
  edit<Deal>(strike.field, message.payload, [&](Deal& deal) {
    if (deal.coefficients.size() < width) return;
    Polynomial power(width + 1);
    power.back() = strike.own.nonzero(strike.field);
    const Element term = evaluate(strike.field, power, point_of(message.receiver));
    const std::size_t row = strike.own.below(deal.coefficients.size() / width) * width;
    if (strike.own.percent(50)) {
      deal.coefficients.insert(deal.coefficients.begin() + static_cast<std::ptrdiff_t>(row + width),
                               term);
    } else {
      deal.coefficients[row] = strike.field.add(deal.coefficients[row], term);
    }
  });
  edit<VssCall>(strike.field, message.payload, [&](VssCall& call) {
    if (!call.parts.empty()) call.parts[0].resize((width + 1) * (width + 1), Element{1});
  });
}

// The dealer leaves a dispute open or reveals a false row, and the corrupt seats approve.
void wrong_answer(Strike& strike, Envelope& message) {
  edit_broadcast<Answer>(strike, message.payload, [&](Answer& answer) {
    if (answer.revealed.empty()) return;
    Values& rows = answer.revealed[strike.own.below(answer.revealed.size())].coefficients;
    const std::size_t width = strike.origin.committee.f + 1;
    const auto row = std::span(rows).subspan(
        strike.own.below(std::max<std::size_t>(rows.size() / width, 1)) * width);
    const Polynomial error = hidden_error(strike, strike.origin.committee.f);
    for (std::size_t i = 0; i < std::min(row.size(), error.size()); ++i)
      row[i] = strike.field.add(row[i], error[i]);
    if (strike.own.percent(40)) answer.revealed.pop_back();
  });
  edit_broadcast<Approvals>(strike, message.payload,
                            [](Approvals& vote) { std::ranges::fill(vote.approves, 1); });
}

// As many honest dealers as could be corrupt. A seat that disputed more would give itself away.
std::vector<std::uint32_t> dealers_to_dispute(const Strike& strike) {
  const auto& [size, f] = strike.origin.committee;
  const auto dealers = strike.origin.dealers;
  std::vector<std::uint32_t> chosen;
  for (std::uint32_t d = 0; d < dealers.size(); ++d) {
    if (!strike.is_corrupt(dealers[d].seat)) chosen.push_back(d);
  }
  const std::size_t quorums = (dealers.size() + size - 1) / std::max<std::size_t>(size, 1);
  chosen.resize(std::min(chosen.size(), f * quorums));
  return chosen;
}

// Provokes all honest seats' complaints with a false cross-check, contradicts them or claims to
// have got no rows, and withholds approval.
void false_complaint(Strike& strike, Envelope& message) {
  const auto dealers = strike.origin.dealers;
  const auto position = [&](std::size_t d) {
    return static_cast<std::uint32_t>(message.sender.value() % dealers[d].secrets);
  };
  edit<CrossCheck>(strike.field, message.payload, [&](CrossCheck& check) {
    const std::vector<std::uint32_t> chosen = dealers_to_dispute(strike);
    const auto spoil = [&](std::size_t from, std::size_t to) {
      for (std::size_t k = from; k < std::min(to, check.values.size()); ++k)
        check.values[k] = strike.field.add(check.values[k], Element{1});
    };
    // An asynchronous sharing has one dealer, and no label for it.
    if (dealers.empty()) spoil(0, check.values.size());
    for (std::size_t d = 0, at = 0; d < dealers.size(); at += dealers[d++].secrets) {
      if (std::ranges::binary_search(chosen, d)) spoil(at + position(d), at + dealers[d].secrets);
    }
  });
  edit_broadcast<Complaints>(strike, message.payload, [&](Complaints& complaints) {
    const std::vector<SeatId> honest = honest_members(strike);
    complaints.list.clear();
    for (const std::uint32_t d : dealers_to_dispute(strike)) {
      if (honest.empty() || strike.own.percent(50)) {
        complaints.list.push_back({d, message.sender, message.sender, {}, 0});
      } else {
        complaints.list.push_back(
            {d, message.sender, honest[0], {strike.own.nonzero(strike.field)}, position(d)});
      }
    }
  });
  edit_broadcast<Approvals>(strike, message.payload,
                            [](Approvals& vote) { std::ranges::fill(vote.approves, 0); });
}

void false_accusation(Strike& strike, Envelope& message) {
  edit_broadcast<Accusations>(strike, message.payload, [&](Accusations& accusations) {
    accusations.list.clear();
    for (const SeatId seat : honest_members(strike)) accusations.list.push_back({seat, 0});
  });
}

// Doubles A or B, C and every D_k. The proof stays right, so only the syndrome can tell.
void wrong_factor(Strike& strike, Envelope& message) {
  const std::optional<std::size_t> proof = pick_proof(strike, message.payload);
  if (!proof) return;
  const std::size_t f = strike.origin.committee.f;
  const std::size_t kept = strike.own.percent(50) ? ProductProof::a : ProductProof::b;
  const auto scale = [&](std::size_t k, Element& c) {
    if (k >= *proof && k < *proof + ProductProof::size(f) && k != *proof + kept)
      c = strike.field.add(c, c);
  };
  edit<Deal>(strike.field, message.payload, [&](Deal& deal) {
    for (std::size_t i = 0; i < deal.coefficients.size(); ++i)
      scale(i / (f + 1), deal.coefficients[i]);
  });
  edit<VssCall>(strike.field, message.payload, [&](VssCall& call) {
    for (std::size_t k = 0; k < call.parts.size(); ++k) {
      for (Element& c : call.parts[k]) scale(k, c);
    }
  });
}

// The corrupt seats and as many honest ones as the degree allows agree on another polynomial.
void open_wrongly(Strike& strike, Envelope& message, std::size_t degree) {
  edit<Opening>(strike.field, message.payload, [&](Opening& opening) {
    const Element error =
        evaluate(strike.field, hidden_error(strike, degree), point_of(message.sender));
    const std::uint32_t percent = strike.shared.percent(50) ? 100 : 40;
    for (Share& share : opening.shares) {
      if (strike.own.percent(percent)) share = {strike.field.add(share.value, error)};
    }
  });
}

void wrong_opening(Strike& strike, Envelope& message) {
  open_wrongly(strike, message, strike.origin.committee.f);
}

// ACMPC opens its products, so there the lie is in the opening. In CMPC it is in the sharing.
// The proof still holds at 2f honest seats, and the corrupt seats accuse nobody.
void wrong_product(Strike& strike, Envelope& message) {
  if (message.channel != 0 && strike.origin.purpose == Purpose::product)
    open_wrongly(strike, message, 2 * strike.origin.committee.f);
  edit_broadcast<Accusations>(strike, message.payload, [](Accusations& a) { a.list.clear(); });
  const std::optional<std::size_t> proof = pick_proof(strike, message.payload);
  if (!proof) return;
  const std::size_t f = strike.origin.committee.f;
  Polynomial error = hidden_error(strike, 2 * f);
  for (std::size_t k = 1; k <= f; ++k) {
    Polynomial top(f + 1);
    top.back() = error[f + k];
    shift_sharing(strike.field, f, message, *proof + ProductProof::d(k), top);
  }
  error.resize(f + 1);
  shift_sharing(strike.field, f, message, *proof + ProductProof::c, error);
}

// A perfectly good sharing of something other than the seat's share.
void wrong_border(Strike& strike, Envelope& message) {
  if (strike.origin.purpose != Purpose::cmpc_input) return;
  const Element error = strike.shared.nonzero(strike.field);
  const std::size_t f = strike.origin.committee.f;
  const std::size_t each = message.payload.tag() == tag_of<Deal> ? f + 1 : (f + 1) * (f + 1);
  shift_sharing(
      strike.field, f, message,
      strike.shared.below(std::max<std::size_t>(message.payload.elements().size() / each, 1)),
      {error});
  edit<CmpcCall>(strike.field, message.payload, [&](CmpcCall& call) {
    for (Element& value : call.values) value = strike.field.add(value, error);
  });
}

void wrong_relay(Strike& strike, Envelope& message) {
  edit<Relay>(strike.field, message.payload, [&](Relay& relay) {
    for (Element& value : relay.values) value = strike.field.add(value, Element{1});
    if (!relay.numbers.empty()) relay.numbers.back() ^= 1U;
  });
}

// All receivers get the same, so that a broadcast delivers it to the rule that must refuse it.
// Other messages are seldom touched, since the first bad one has its sender muted.
void near_miss(Strike& strike, Envelope& message) {
  const std::array limits{strike.origin.committee.size, strike.origin.dealers.size(),
                          strike.origin.committee.f + 1};
  const auto nudge = [&](Payload& payload) {
    if (!payload.empty()) payload = nudged(strike.field, payload, limits, strike.own);
  };
  if (message.payload.tag() == tag_of<Announcement>) {
    edit<Announcement>(strike.field, message.payload, [&](Announcement& a) { nudge(a.value); });
  } else if (strike.own.percent(message.payload.tag() == tag_of<Pieces> ? 30 : 8)) {
    nudge(message.payload);
  }
}

void non_bit(Strike& strike, Envelope& message) {
  edit_broadcast<MaskedInput>(strike, message.payload, [&](MaskedInput& masked) {
    if (masked.values.empty()) return;
    Element& wire = masked.values[strike.own.below(masked.values.size())];
    wire = strike.field.add(wire, Element{2});
  });
}

}  // namespace

std::vector<SeatId> honest_members(const Strike& strike) {
  std::vector<SeatId> seats;
  seats.reserve(strike.origin.committee.size);
  for (const SeatId seat : strike.origin.committee.members()) {
    if (!strike.is_corrupt(seat)) seats.push_back(seat);
  }
  const std::size_t first = seats.empty() ? 0 : strike.shared.at(1).below(seats.size());
  std::ranges::rotate(seats, seats.begin() + static_cast<std::ptrdiff_t>(first));
  return seats;
}

Polynomial hidden_error(const Strike& strike, std::size_t degree) {
  return error_hidden_from(strike.field, honest_members(strike), degree, strike.shared.at(2));
}

void play_targeted(Tactic tactic, Strike& strike, Envelope& message) {
  constexpr auto first = static_cast<std::size_t>(Tactic::split_vote);
  constexpr std::array plays{split_vote,      near_valid,       over_degree,  wrong_answer,
                             false_complaint, false_accusation, wrong_factor, wrong_product,
                             wrong_border,    wrong_opening,    wrong_relay,  non_bit,
                             near_miss};
  static_assert(first + plays.size() == static_cast<std::size_t>(Tactic::bias));
  plays.at(static_cast<std::size_t>(tactic) - first)(strike, message);
  play_on_linear(tactic, strike, message);
}

void shift_sharing(const Field& field, std::size_t f, Envelope& message, std::size_t k,
                   const Polynomial& g) {
  const std::size_t width = f + 1;
  edit<Deal>(field, message.payload, [&](Deal& deal) {
    for (std::size_t i = 0; i < g.size() && k * width + i < deal.coefficients.size(); ++i) {
      Element& c = deal.coefficients[k * width + i];
      c = field.add(c, i == 0 ? evaluate(field, g, point_of(message.receiver)) : g[i]);
    }
  });
  edit<VssCall>(field, message.payload, [&](VssCall& call) {
    if (k >= call.parts.size() || call.parts[k].size() != width * width) return;
    Values& s = call.parts[k];
    for (std::size_t i = 0; i < g.size(); ++i) s[i] = s[i * width] = field.add(s[i], g[i]);
  });
}

}  // namespace qmpc
