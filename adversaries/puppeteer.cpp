#include "adversaries/puppeteer.hpp"

#include <algorithm>

#include "adversaries/twins.hpp"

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
                     Network network, CustomAdversary* custom)
    : field_(&field),
      corrupt_(std::move(corrupt)),
      attack_(std::move(attack)),
      dice_(seed),
      custom_(custom),
      rule_player_(field, corrupt_, rules_of(attack_, seed), deviations_) {
  if (const Ploy* twins = ploy_with(attack_, Tactic::twins)) twins_ = *twins;
  if (network == Network::async && ploy_with(attack_, Tactic::coin_aware) != nullptr)
    steering_.emplace(field, corrupt_, intercepts_);
  std::erase_if(attack_, [&](const Ploy& ploy) {
    return follows_the_view(ploy.tactic) ||
           (network == Network::sync ? is_async_only(ploy.tactic) : is_scheduling(ploy.tactic));
  });
}

void Puppeteer::attach(PartyId id, Process& puppet) {
  Cast& cast = casts_[is_corrupt(id) ? 1 : 0];
  inboxes_.resize(std::max(inboxes_.size(), id.value() + 1));
  for (Cast& each : casts_) each.by_id.resize(inboxes_.size());
  cast.puppets.push_back(&puppet);
  cast.by_id[id.value()] = &puppet;
}

void Puppeteer::watch(const Envelope& message) {
  if (custom_ != nullptr) custom_->see(now_, message);
  if (steering_) {
    const std::size_t before = sent_.size();
    steering_->answer(message, sent_);
    deviations_.total += sent_.size() - before;
  }
}

Envelope Puppeteer::as_told(const Envelope& message) {
  Envelope told = message;
  if (!rule_player_.idle()) rule_player_.mislead(told);
  return told;
}

// The network has no name for a twin, so asynchronously the twins' letters to each other go at
// once.
void Puppeteer::deliver_within_cast(std::size_t from) {
  for (std::size_t k = from; k < sent_.size(); ++k) {
    if (!is_corrupt(sent_[k].to)) continue;
    Envelope letter = std::exchange(sent_[k], {});
    Process& twin = *casts_[1].by_id[letter.to.value()];
    twin.receive(now_, std::move(letter));
    twin.step(now_, *this);
  }
  std::erase_if(sent_, [](const Envelope& e) { return e.from == trusted_party; });
}

void Puppeteer::start(std::vector<Envelope>& out) {
  playing_ = 1;
  for (Process* twin : casts_[1].puppets) twin->step(0, *this);
  deliver_within_cast(0);
  playing_ = 0;
  for (Process* puppet : casts_[0].puppets) puppet->step(0, *this);
  for (std::size_t k = 0, opening = rule_player_.idle() ? 0 : sent_.size(); k < opening; ++k)
    rule_player_.speak_upon(Envelope(sent_[k]), nullptr, sent_);
  let_custom_speak();
  std::swap(out, sent_);
}

void Puppeteer::react(Round depth, const Envelope& message, std::vector<Envelope>& out) {
  now_ = depth;
  pool_.clear();
  intercepts_.begin_round({&message, 1}, dice_.at(depth).at(message.channel));
  const bool news = !is_corrupt(message.from);
  if (news && !rule_player_.idle()) rule_player_.hear(depth, message);
  if (news) watch(message);
  const Envelope told = news ? as_told(message) : message;
  for (playing_ = 0; playing_ < (news && twins_ ? 2 : 1) && !told.payload.empty(); ++playing_) {
    const std::size_t before = sent_.size();
    Process& puppet = *casts_[playing_].by_id.at(message.to.value());
    puppet.receive(depth, Envelope(told));
    puppet.step(depth, *this);
    if (playing_ == 1) deliver_within_cast(before);
  }
  if (news && !rule_player_.idle())
    rule_player_.speak_upon(message, casts_[0].by_id[message.to.value()]->seat_for(message), sent_);
  let_custom_speak();
  std::swap(out, sent_);
}

[[gnu::flatten]] void Puppeteer::act(Round now, std::span<const Envelope> seen,
                                     std::vector<Envelope>& out) {
  now_ = now;
  pool_.clear();
  intercepts_.begin_round(seen, dice_.at(now));
  if (!rule_player_.idle()) {
    for (const auto& [route, envelope] : intercepts_.sorted()) rule_player_.hear(now, *envelope);
  }
  for (const Envelope& envelope : seen) watch(envelope);
  for (playing_ = 0; playing_ < (twins_ ? 2 : 1); ++playing_) {
    const Cast& cast = casts_[playing_];
    for (Process* puppet : cast.puppets) {
      if (puppet->wake() <= now) puppet->step(now, *this);
    }
    if (playing_ == 0) let_custom_speak();
    for (const Envelope& envelope : seen)
      inboxes_[envelope.to.value()].push_back(as_told(envelope));
    for (Envelope& envelope : sent_)
      (is_corrupt(envelope.to) ? inboxes_[envelope.to.value()] : out)
          .push_back(std::move(envelope));
    sent_.clear();
    for (const PartyId id : corrupt_) {
      std::vector<Envelope>& inbox = inboxes_[id.value()];
      if (!inbox.empty()) cast.by_id[id.value()]->receive_all(now, inbox);
      inbox.clear();
      // The buffer is freed, since thousands of corrupt parties would each keep room for their
      // busiest round.
      if (cast.puppets.size() > 256) inbox.shrink_to_fit();
    }
  }
  // A seat hears the first message of a round, so these count where the honest code is silent.
  if (!rule_player_.idle()) rule_player_.speak_in_round(now, out);
}

Round Puppeteer::wake() const {
  Round earliest = never;
  for (const Cast& cast : casts_) {
    for (Process* puppet : cast.puppets) earliest = std::min(earliest, puppet->wake());
  }
  return earliest;
}

void Puppeteer::choose_ploys(const Envelope& envelope) {
  // Without rounds, a step is one type of message on one channel.
  const std::uint64_t key =
      envelope.channel == 0 ? now_ : envelope.channel + envelope.payload.tag();
  if (choice_.step == key && choice_.instance == envelope.instance &&
      choice_.sender == envelope.sender)
    return;
  choice_.step = key;
  choice_.instance = envelope.instance;
  choice_.sender = envelope.sender;
  choice_.ploys.clear();
  // Scenarios of release 0.1 have an input's mask within the input stage, and keep their ploys.
  const Stage stage =
      envelope.instance.stage == Stage::input_mask ? Stage::input : envelope.instance.stage;
  const Dice step = dice_.at(key).at(envelope.instance.index).at(static_cast<std::size_t>(stage));
  // Corrupt seats tamper each on its own, and play targeted tactics together.
  Percentages alone(step.at(~envelope.sender.value()));
  Percentages together(step);
  for (std::size_t i = 0; i < attack_.size(); ++i) {
    const Ploy& ploy = attack_[i];
    const std::uint32_t drawn = is_generic(ploy.tactic) ? alone.next() : together.next();
    if (drawn < ploy.percent && now_ >= ploy.from_round) {
      const Dice shared = step.at(i);
      choice_.ploys.push_back(
          {ploy.tactic, shared, Dice(shared.finally_at(envelope.sender.value()).word())});
    }
  }
}

void Puppeteer::play_ploys(Envelope& envelope, const Origin& origin) {
  const bool counts = !is_corrupt(envelope.to);
  const std::size_t sent_before = sent_.size();
  const Payload intended = envelope.payload;
  Payload before = intended;
  for (const auto& [tactic, shared, own] : choice_.ploys) {
    if (envelope.payload.empty()) break;
    Strike strike{builds_quorums(envelope.instance.stage) ? building_field_ : *field_,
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
  if (!rule_player_.idle() && !envelope.payload.empty())
    rule_player_.revise(now_, envelope, origin, sent_);
  const bool changed = envelope.payload != intended;
  if (changed) envelope.payload = pooled(std::move(envelope.payload));
  if (counts) deviations_.total += sent_.size() - sent_before + (changed ? 1 : 0);
}

void Puppeteer::consult_custom(const Envelope& intended) {
  const std::vector<Envelope> sent = custom_->replace(now_, intended);
  const bool kept = std::ranges::find(sent, intended) != sent.end();
  if (!is_corrupt(intended.to))
    deviations_.total += kept ? sent.size() - 1 : std::max<std::size_t>(sent.size(), 1);
  sent_.insert(sent_.end(), sent.begin(), sent.end());
}

void Puppeteer::let_custom_speak() {
  if (custom_ == nullptr) return;
  for (Envelope& envelope : custom_->speak(now_)) {
    if (!is_corrupt(envelope.to)) ++deviations_.total;
    sent_.push_back(std::move(envelope));
  }
}

void Puppeteer::revise(Envelope& envelope, const Origin& origin) {
  if (twins_ && !is_corrupt(envelope.to)) {
    if (hears_the_twins(*twins_, dice_, envelope.instance, envelope.receiver, now_) !=
        (playing_ == 1)) {
      envelope.payload = {};
      return;
    }
    deviations_.total += playing_;
    deviations_.by_tactic.at(static_cast<std::size_t>(Tactic::twins)) += playing_;
  }
  if ((steering_ && steering_->withholds(envelope, origin)) ||
      (ambush_ != nullptr && !is_corrupt(envelope.to) && ambush_->withholds(envelope))) {
    ++deviations_.total;
    envelope.payload = {};
    return;
  }
  if (splitter_ != nullptr && !is_corrupt(envelope.to) && envelope.to != trusted_party) {
    if (Payload turned = splitter_->turned(envelope.payload); !turned.empty()) {
      sent_.emplace_back(envelope).payload = std::move(turned);
      ++deviations_.total;
      ++deviations_.by_tactic.at(static_cast<std::size_t>(Tactic::coin_split));
    }
  }
  choose_ploys(envelope);
  if (!choice_.ploys.empty() || !rule_player_.idle()) play_ploys(envelope, origin);
}

void Puppeteer::post(Envelope&& envelope, const Origin& origin) {
  // What a twin sends is not what the honest code would.
  if (watcher_ && playing_ == 0 && !is_corrupt(envelope.to)) {
    const Envelope intended = envelope;
    revise(envelope, origin);
    watcher_(now_, intended, envelope.payload);
  } else {
    revise(envelope, origin);
  }
  if (envelope.payload.empty()) return;
  if (custom_ != nullptr) {
    consult_custom(envelope);
  } else {
    sent_.push_back(std::move(envelope));
  }
}

}  // namespace qmpc
