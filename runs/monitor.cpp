#include "runs/monitor.hpp"

#include <fmt/format.h>

#include "impl/blocks/async/reliable_broadcast.hpp"
#include "impl/paper/quorums/simple_elect.hpp"
#include "impl/runtime/algebra/dice.hpp"
#include "impl/runtime/algebra/polynomial.hpp"

namespace qmpc {
namespace {

std::uint64_t fingerprint(const Envelope& e) {
  std::uint64_t sum = e.payload.tag();
  for (const Element value : e.payload.elements()) sum = sum * 0x9E3779B97F4A7C15 + value.residue;
  for (const std::uint8_t byte : e.payload.skeleton()) sum = sum * 0x9E3779B97F4A7C15 + byte;
  return Dice(sum)
      .at(e.channel + Address::Hash()({e.instance, {}}))
      .at(e.sender.value() << 32U | e.receiver.value())
      .word();
}

}  // namespace

void Monitor::hear(const Envelope& e) {
  if (!checks_privacy() || !corrupt_->contains(e.from) || e.payload == latest_heard_) return;
  latest_heard_ = e.payload;
  for (const Element value : e.payload.elements()) their_own_.insert(value.residue);
}

void Monitor::see(Round now, const Envelope& e, const Origin& origin) {
  const Payload& payload = e.payload;
  // A greeting is repeated on purpose, since the first may come too early.
  if (e.channel != 0 && e.from != e.to && payload.tag() != tag_of<Greeting> &&
      !said_.insert(fingerprint(e)).second)
    misconduct_ = "an honest seat said the same twice: " + describe(field_, payload).substr(0, 60);
  const bool commits = e.to != trusted_party &&
                       (payload.tag() == tag_of<Decided> || payload.tag() == tag_of<BrachaReady>);
  // Certified sizes allow for elections that are captured, and there honest seats may differ.
  const auto is_good = [&] {
    const auto members = origin.roster.first(origin.committee.size);
    const auto corrupt =
        std::ranges::count_if(members, [&](PartyId id) { return corrupt_->contains(id); });
    return static_cast<std::size_t>(corrupt) <= origin.committee.f;
  };
  if (commits && declared_.try_emplace({e.instance, e.channel}, payload).first->second != payload &&
      is_good())
    misconduct_ = "honest seats contradict each other: " + describe(field_, payload).substr(0, 60);
  debts_.see(e, origin);
  if (!checks_privacy() || e.to == trusted_party) return;

  const bool corrupt = corrupt_->contains(e.to);
  linear_.see(field_, now, e, origin, !corrupt);
  if (corrupt && e.instance.stage == Stage::election)
    captured_seats_.emplace(e.instance, e.receiver);
  if (corrupt && payload != latest_told_) {
    latest_told_ = payload;
    Residues& opening = e.instance.stage == Stage::output || e.instance.stage == Stage::delivery
                            ? output_
                            : opened_;
    Residues& known = payload.tag() == tag_of<Opening> ? opening : told_;
    for (const Element value : payload.elements()) {
      if (!their_own_.contains(value.residue)) known.insert(value.residue);
    }
  }
  if (payload.tag() != tag_of<Deal> || !origin.committee.contains(e.receiver)) return;
  Dealing& dealing = dealings_
                         .try_emplace({e.instance, e.sender, e.channel == 0 ? now : e.channel},
                                      origin.purpose, origin.committee.f, payload.elements().size(),
                                      SharesBySeat(origin.committee.size))
                         .first->second;
  auto& row = dealing.rows.at(e.receiver.value()).emplace();
  for (const Element value : payload.elements()) row.push_back({value});
  row.resize(dealing.values);
  if (!corrupt) dealing.honest.push_back(e.receiver);
}

const char* Monitor::leak_of(const Dealing& dealing, std::size_t k, bool may_open) const {
  const std::size_t width = dealing.f + 1;
  Values row(width);
  for (const SeatId seat : dealing.honest) {
    for (std::size_t i = 0; i < width; ++i)
      row[i] = (*dealing.rows[seat.value()])[k * width + i].value;
    const std::uint64_t share = row[0].residue;
    const bool opened = opened_.contains(share) ||
                        (dealing.purpose != Purpose::input_mask && output_.contains(share));
    if (told_.contains(share) || (opened && !may_open))
      return "a corrupt party got an honest seat's share";
    const auto shown = [&](SeatId other) {
      return was_seen(evaluate(field_, row, point_of(other)));
    };
    if (was_seen(row.back()) || std::ranges::any_of(dealing.honest, shown))
      return "a corrupt party got part of an honest seat's row";
  }
  return nullptr;
}

const char* Monitor::fault_of(const Dealing& dealing, Residues& drawn,
                              const Residues& shares) const {
  const std::size_t width = dealing.f + 1;
  const Values all = Basis(dealing.rows, dealing.values, dealing.f).coefficients(field_);
  const bool mask = dealing.purpose == Purpose::input_mask ||
                    dealing.purpose == Purpose::gate_mask || dealing.purpose == Purpose::coin;
  for (std::size_t k = 0; (k + 1) * width <= dealing.values; ++k) {
    const auto s = std::span(all).subspan(k * width * width, width * width);
    for (std::size_t at = mask ? 0 : 1; at < s.size(); ++at) {
      if (at / width > at % width) continue;
      if (s[at] == Element{} || !drawn.insert(s[at].residue).second)
        return "an honest mask or sharing is not fresh";
    }
    // An adversary that guesses a secret such as a bit can work out all rows, and have them echoed.
    // The mask of a bit is as good as told.
    const bool masks_a_bit = dealing.purpose == Purpose::input_mask &&
                             (told_.contains(s[0].residue) || told_.contains(s[0].residue + 1));
    if (s[0].residue < 16 || masks_a_bit) continue;
    // A coin's secret may be opened, and so may a private input, which is no share of an earlier
    // sharing.
    const bool may_open =
        dealing.purpose == Purpose::other || dealing.purpose == Purpose::coin ||
        (dealing.purpose == Purpose::cmpc_input && !shares.contains(s[0].residue));
    if (const char* const leak = leak_of(dealing, k, may_open)) return leak;
  }
  return nullptr;
}

std::vector<std::string> Monitor::faults(bool quiet) const {
  std::vector<std::string> faults;
  if (!misconduct_.empty()) faults.push_back(misconduct_);
  if (auto debt = debts_.unpaid(); debt && quiet) faults.push_back(std::move(*debt));
  Residues shares;
  for (const auto& [place, dealing] : dealings_) {
    for (const SeatId seat : dealing.honest) {
      for (std::size_t at = 0; at < dealing.values; at += dealing.f + 1)
        shares.insert((*dealing.rows[seat.value()])[at].value.residue);
    }
  }
  Residues drawn;
  for (const auto& [place, as_dealt] : dealings_) {
    Dealing dealing = as_dealt;
    std::erase_if(dealing.honest, [&, instance = std::get<0>(place)](SeatId seat) {
      return captured_seats_.contains({instance, seat});
    });
    // Nothing is claimed of a committee with no threshold, or with too many corrupt seats.
    const auto dealt = static_cast<std::size_t>(
        std::ranges::count_if(dealing.rows, [](const auto& row) { return row.has_value(); }));
    if (dealing.f == 0 || dealt <= dealing.f || dealt > dealing.honest.size() + dealing.f) continue;
    if (const char* const fault = fault_of(dealing, drawn, shares)) {
      const auto& [instance, dealer, step] = place;
      faults.push_back(fmt::format("privacy: {}; seat {} dealt it in {}:{}", fault, dealer.value(),
                                   stage_names.at(static_cast<std::size_t>(instance.stage)),
                                   instance.index));
      break;
    }
  }
  if (auto fault = linear_.fault(field_, [this](Element x) { return was_seen(x); }, drawn))
    faults.push_back(std::move(*fault));
  return faults;
}

}  // namespace qmpc
