#include "impl/blocks/async/avss_reconst.hpp"

#include <algorithm>

namespace qmpc {

std::optional<DecodedBatch> decode_online(const Field& field, const SharesBySeat& shares,
                                          std::size_t count, std::size_t degree, std::size_t f) {
  const auto needed = static_cast<std::ptrdiff_t>(threshold::online_agreement(degree, f));
  const auto present =
      std::ranges::count_if(shares, [](const auto& seat) { return seat.has_value(); });
  if (present < needed) return std::nullopt;
  auto decoded = decode_batch(field, shares, count, degree);
  if (!decoded || present - std::count(decoded->wrong.begin(), decoded->wrong.end(), true) < needed)
    return std::nullopt;
  return decoded;
}

AvssReconst::AvssReconst(const Channel& me, const Committee& committee, std::size_t degree,
                         std::size_t most)
    : me_(me.among(committee)),
      committee_(committee),
      degree_(degree),
      count_(most),
      received_(committee.size) {
  me.listen(*this);
}

void AvssReconst::open(std::vector<Share> mine) {
  count_ = mine.size();
  opened_ = true;
  me_.send(committee_.members(), encode(Opening{std::move(mine)}));
  advance();
}

void AvssReconst::handle(SeatId from, const Payload& payload) {
  if (secrets.ready()) return;
  auto opening = me_.parse<Opening>(from, payload, [&](const Opening& o) {
    return committee_.contains(from) && o.shares.size() <= count_;
  });
  if (!opening || received_[from.value()]) return;
  received_[from.value()] = std::move(opening->shares);
  if (opened_) advance();
}

void AvssReconst::advance() {
  for (auto& shares : received_) {
    if (shares) shares->resize(count_);
  }
  auto decoded = decode_online(me_.field(), received_, count_, degree_, committee_.f);
  if (!decoded) return;
  for (const SeatId seat : committee_.members()) {
    if (decoded->wrong[seat.value()]) me_.blame(seat, Offence::wrong_share);
  }
  received_ = {};
  secrets.set(std::move(decoded->secrets));
}

}  // namespace qmpc
