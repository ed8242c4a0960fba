#include "adversaries/puppeteer.hpp"

#include <algorithm>

namespace qmpc {

Puppeteer::Puppeteer(const Field& field, PartySet corrupt, Attack attack, std::uint64_t seed,
                     Network network)
    : field_(&field), corrupt_(std::move(corrupt)), attack_(std::move(attack)), dice_(seed) {
  std::erase_if(attack_, [&](const Move& move) {
    return network == Network::sync ? is_async_only(move.tactic) : is_scheduling(move.tactic);
  });
}

void Puppeteer::start(std::vector<Envelope>& out) {
  for (const auto& [id, puppet] : puppets_) puppet->step(0, *this);
  std::swap(out, sent_);
}

void Puppeteer::react(Round depth, const Envelope& message, std::vector<Envelope>& out) {
  now_ = depth;
  intercepts_.begin_round({&message, 1}, dice_.at(depth).at(message.channel));
  Process& puppet = *puppets_.at(message.to);
  puppet.receive(depth, message);
  puppet.step(depth, *this);
  std::swap(out, sent_);
}

void Puppeteer::act(Round now, std::span<const Envelope> seen, std::vector<Envelope>& out) {
  now_ = now;
  intercepts_.begin_round(seen, dice_.at(now));
  for (const auto& [id, puppet] : puppets_) {
    if (puppet->wake() <= now) puppet->step(now, *this);
  }
  for (const Envelope& envelope : seen) puppets_.at(envelope.to)->receive(now, envelope);
  for (Envelope& envelope : sent_) {
    if (const auto puppet = puppets_.find(envelope.to); puppet != puppets_.end()) {
      puppet->second->receive(now, std::move(envelope));
    } else {
      out.push_back(std::move(envelope));
    }
  }
  sent_.clear();
}

Round Puppeteer::wake() const {
  Round earliest = never;
  for (const auto& [id, puppet] : puppets_) earliest = std::min(earliest, puppet->wake());
  return earliest;
}

void Puppeteer::choose_moves(const Envelope& envelope) {
  // Without rounds, a step is one type of message on one channel.
  const std::uint64_t key =
      envelope.channel == 0 ? now_ : envelope.channel + envelope.payload.tag();
  if (choice_.step == key && choice_.instance == envelope.instance &&
      choice_.sender == envelope.sender)
    return;
  choice_.step = key;
  choice_.instance = envelope.instance;
  choice_.sender = envelope.sender;
  choice_.moves.clear();
  const Dice step = dice_.at(key)
                        .at(envelope.instance.index)
                        .at(static_cast<std::size_t>(envelope.instance.stage));
  for (std::size_t i = 0; i < attack_.size(); ++i) {
    const Move& move = attack_[i];
    // Corrupt seats tamper each on its own, and play targeted tactics together.
    const Dice shared = step.at(i);
    Dice coin = is_generic(move.tactic) ? shared.at(~envelope.sender.value()) : shared.at(0);
    if (now_ >= move.from_round && coin.percent(move.percent))
      choice_.moves.emplace_back(move.tactic, shared);
  }
}

void Puppeteer::post(Envelope envelope, const Origin& origin) {
  choose_moves(envelope);
  const bool counts = !choice_.moves.empty() && !corrupt_.contains(envelope.to);
  const Payload intended = envelope.payload;
  const std::size_t sent_before = sent_.size();
  for (const auto& [tactic, shared] : choice_.moves) {
    if (envelope.payload.empty()) break;
    const Dice own = shared.at(1000 + envelope.sender.value());
    Strike strike{
        *field_, corrupt_, origin, intercepts_, shared, own, own.at(envelope.receiver.value())};
    const Payload before = envelope.payload;
    const std::size_t extra_before = sent_.size();
    if (is_generic(tactic)) {
      play_generic(tactic, strike, envelope, sent_);
    } else if (is_async_only(tactic)) {
      play_async(tactic, strike, envelope, sent_);
    } else if (tactic >= Tactic::bias) {
      play_on_quorums(tactic, strike, envelope, sent_);
    } else {
      play_targeted(tactic, strike, envelope);
    }
    if (counts && (envelope.payload != before || sent_.size() != extra_before)) {
      ++deviations_.by_tactic.at(static_cast<std::size_t>(tactic));
    }
  }
  if (counts)
    deviations_.total += sent_.size() - sent_before + (envelope.payload == intended ? 0 : 1);
  if (!envelope.payload.empty()) sent_.push_back(std::move(envelope));
}

}  // namespace qmpc
