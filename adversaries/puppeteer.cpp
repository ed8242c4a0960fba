#include "adversaries/puppeteer.hpp"

#include <algorithm>

namespace qmpc {

namespace {

// Numbers below 100, six from each word: its first digits as a fraction.
class Percentages {
 public:
  explicit Percentages(Dice dice) : dice_(dice) {}
  std::uint32_t next() {
    if (left_-- == 0) {
      fraction_ = dice_.word();
      left_ = 5;
    }
    const __uint128_t scaled = static_cast<__uint128_t>(fraction_) * 100;
    fraction_ = static_cast<std::uint64_t>(scaled);
    return static_cast<std::uint32_t>(scaled >> 64U);
  }

 private:
  Dice dice_;
  std::uint64_t fraction_ = 0;
  int left_ = 0;
};

}  // namespace

Puppeteer::Puppeteer(const Field& field, PartySet corrupt, Attack attack, std::uint64_t seed,
                     Network network, Meddler* meddler)
    : field_(&field),
      corrupt_(std::move(corrupt)),
      attack_(std::move(attack)),
      dice_(seed),
      meddler_(meddler) {
  std::erase_if(attack_, [&](const Move& move) {
    return network == Network::sync ? is_async_only(move.tactic) : is_scheduling(move.tactic);
  });
}

void Puppeteer::attach(PartyId id, Process& puppet) {
  puppets_.push_back(&puppet);
  by_id_.resize(std::max(by_id_.size(), id.value() + 1));
  inboxes_.resize(by_id_.size());
  by_id_[id.value()] = &puppet;
}

void Puppeteer::start(std::vector<Envelope>& out) {
  for (Process* puppet : puppets_) puppet->step(0, *this);
  std::swap(out, sent_);
}

void Puppeteer::react(Round depth, const Envelope& message, std::vector<Envelope>& out) {
  now_ = depth;
  pool_.clear();
  intercepts_.begin_round({&message, 1}, dice_.at(depth).at(message.channel));
  Process& puppet = *by_id_.at(message.to.value());
  if (meddler_ != nullptr && puppet_of(message.from) == nullptr) meddler_->see(depth, message);
  puppet.receive(depth, Envelope(message));
  puppet.step(depth, *this);
  std::swap(out, sent_);
}

[[gnu::flatten]] void Puppeteer::act(Round now, std::span<const Envelope> seen,
                                     std::vector<Envelope>& out) {
  now_ = now;
  pool_.clear();
  intercepts_.begin_round(seen, dice_.at(now));
  if (meddler_ != nullptr) {
    for (const Envelope& envelope : seen) meddler_->see(now, envelope);
  }
  for (Process* puppet : puppets_) {
    if (puppet->wake() <= now) puppet->step(now, *this);
  }
  for (const Envelope& envelope : seen) inboxes_[envelope.to.value()].push_back(envelope);
  for (Envelope& envelope : sent_)
    (puppet_of(envelope.to) == nullptr ? out : inboxes_[envelope.to.value()])
        .push_back(std::move(envelope));
  sent_.clear();
  for (const PartyId id : corrupt_) {
    std::vector<Envelope>& inbox = inboxes_[id.value()];
    if (!inbox.empty()) puppet_of(id)->receive_all(now, inbox);
    inbox.clear();
    // Room for one busy round at each of thousands would add up.
    if (puppets_.size() > 256) inbox.shrink_to_fit();
  }
}

Round Puppeteer::wake() const {
  Round earliest = never;
  for (Process* puppet : puppets_) earliest = std::min(earliest, puppet->wake());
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
  // Corrupt seats tamper each on its own, and play targeted tactics together.
  Percentages alone(step.at(~envelope.sender.value()));
  Percentages together(step);
  for (std::size_t i = 0; i < attack_.size(); ++i) {
    const Move& move = attack_[i];
    const std::uint32_t drawn = is_generic(move.tactic) ? alone.next() : together.next();
    if (drawn < move.percent && now_ >= move.from_round) {
      const Dice shared = step.at(i);
      choice_.moves.push_back(
          {move.tactic, shared, Dice(shared.finally_at(envelope.sender.value()).word())});
    }
  }
}

void Puppeteer::play_moves(Envelope& envelope, const Origin& origin) {
  const bool counts = puppet_of(envelope.to) == nullptr;
  const std::size_t sent_before = sent_.size();
  const Payload intended = envelope.payload;
  Payload before = intended;
  for (const auto& [tactic, shared, own] : choice_.moves) {
    if (envelope.payload.empty()) break;
    Strike strike{*field_,
                  corrupt_,
                  origin,
                  intercepts_,
                  shared,
                  own,
                  own.finally_at(envelope.receiver.value())};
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
    if (!counts || (envelope.payload == before && sent_.size() == extra_before)) continue;
    ++deviations_.by_tactic.at(static_cast<std::size_t>(tactic));
    before = envelope.payload;
  }
  const bool changed = envelope.payload != intended;
  if (changed) envelope.payload = pooled(std::move(envelope.payload));
  if (counts) deviations_.total += sent_.size() - sent_before + (changed ? 1 : 0);
}

void Puppeteer::meddle(const Envelope& intended) {
  const std::vector<Envelope> sent = meddler_->replace(now_, intended);
  const bool kept = std::ranges::find(sent, intended) != sent.end();
  if (puppet_of(intended.to) == nullptr)
    deviations_.total += kept ? sent.size() - 1 : std::max<std::size_t>(sent.size(), 1);
  sent_.insert(sent_.end(), sent.begin(), sent.end());
}

void Puppeteer::post(Envelope&& envelope, const Origin& origin) {
  choose_moves(envelope);
  if (!choice_.moves.empty()) play_moves(envelope, origin);
  if (envelope.payload.empty()) return;
  if (meddler_ != nullptr) {
    meddle(envelope);
  } else {
    sent_.push_back(std::move(envelope));
  }
}

}  // namespace qmpc
