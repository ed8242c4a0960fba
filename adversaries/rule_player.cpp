#include "adversaries/rule_player.hpp"

#include "impl/blocks/messages.hpp"
#include "impl/runtime/net/async_seat.hpp"

namespace qmpc {
namespace {

std::uint64_t key_of(InstanceId instance) {
  return Dice(instance.index).at(static_cast<std::size_t>(instance.stage)).word();
}

Dice keyed_by(Dice dice, const Payload& said, Rule::Depends depends) {
  const auto start = [](auto all) { return all.first(std::min<std::size_t>(all.size(), 16)); };
  for (const std::uint8_t byte : start(said.skeleton())) dice = dice.at(byte);
  for (const Element value : start(said.elements()))
    dice = dice.at(depends == Rule::Depends::on_values ? value.residue : 0);
  return dice;
}

// Another message of the scene, of the same type if there is one.
Payload like(const Scene& scene, const Payload& payload, Dice dice) {
  const std::size_t count = scene.specimens();
  for (std::size_t k = 0, start = dice.below(count + 1); k < count; ++k) {
    const Payload& other = scene.specimen((start + k) % count).message.payload;
    if (other.tag() == payload.tag() || k + 1 == count) return other;
  }
  return payload;
}

void repeat(const Rule& rule, const PartySet& corrupt, const Material& material,
            const Envelope& message, Dice where, Dice what, std::vector<Envelope>& extra) {
  const Scene& scene = material.scene;
  const std::size_t how = rule.source % 6;
  const std::size_t copies =
      how < 2 ? std::min<std::size_t>(material.origin.committee.size, 16) + 1 : 2;
  for (std::size_t k = 0; k < copies; ++k) {
    Envelope& copy = extra.emplace_back(message);
    if (how > 0 && rule.part % 3 != 0)
      copy.payload = edited(material, message.payload, rule, where, what.at(how == 1 ? 0 : k));
    if (how == 3) copy.sender = material.honest[k % material.honest.size()];
    if (how == 4)
      copy.sender =
          *std::next(scene.own.begin(), static_cast<std::ptrdiff_t>(what.below(scene.own.size())));
    // In a bad committee, a seat that was its own may since have shown an honest holder.
    if (how == 4 && corrupt.contains(scene.occupant(copy.sender)))
      copy.from = scene.occupant(copy.sender);
    if (how == 5 && scene.specimens() > 0)
      copy.channel = scene.specimen(what.below(scene.specimens())).message.channel;
  }
}

// All seats, or in a roster of many quorums some near those of the model.
SeatRange around(const Scene& scene, const Envelope& model, Dice& dice) {
  const std::size_t seats = scene.roster.size();
  const std::size_t q = std::max<std::size_t>(scene.committee.size, 4);
  if (seats <= 4 * q) return {0, seats};
  const std::size_t near = dice.percent(70)
                               ? (dice.percent(50) ? model.sender : model.receiver).value()
                               : dice.below(seats);
  return {near / q * q, q};
}

// Mostly one of the latest messages, on its own channel or on any that the seat listens to.
Scene::Specimen pick_model(const Scene& scene, Dice& dice, const Envelope* prompt,
                           const AsyncSeat* listening) {
  const std::size_t all = scene.specimens();
  const std::size_t back = dice.below(dice.percent(50) ? std::min<std::size_t>(all, 2) : all);
  Scene::Specimen model = scene.specimen(all - 1 - back);
  if (prompt != nullptr && dice.percent(60)) model = {*prompt};
  if (listening != nullptr && dice.percent(25))
    model.message.channel = std::max<std::uint64_t>(listening->handlers.channel_in(dice.word()), 1);
  return model;
}

}  // namespace

Scene& RulePlayer::scene_of(const Envelope& message) {
  Scene& scene = scenes_[message.instance];
  scene.last_active = now_;
  scene.own.insert(corrupt_->contains(message.from) ? message.sender : message.receiver);
  return scene;
}

void RulePlayer::hear(Round now, const Envelope& message) {
  now_ = now;
  scene_of(message).hear(message);
}

void RulePlayer::remember_intentions() {
  for (const Scene::Specimen& specimen : intentions_)
    scenes_[specimen.message.instance].keep(specimen);
  intentions_.clear();
}

// Without rounds, a step is one channel.
std::uint64_t RulePlayer::step_of(const Envelope& message) const {
  return key_of(message.instance) + (message.channel == 0 ? now_ : message.channel);
}

std::optional<RulePlayer::Application> RulePlayer::application_of(const Rule& rule,
                                                                  const Scene& scene,
                                                                  const Envelope& message,
                                                                  const Origin& origin) {
  Dice where = rule.dice.at(message.payload.tag()).at(origin.topic);
  if (now_ < rule.from_round || where.below(rule.one_kind_in) != 0 ||
      !where.at(step_of(message)).percent(rule.percent))
    return std::nullopt;

  honest_.clear();
  for (const SeatId seat : origin.committee.members()) {
    if (!scene.own.contains(seat) && !corrupt_->contains(scene.occupant(seat)))
      honest_.push_back(seat);
  }
  if (honest_.empty()) honest_.push_back(message.receiver);
  Dice victims = rule.victims.at(key_of(message.instance));
  std::ranges::rotate(honest_,
                      honest_.begin() + static_cast<std::ptrdiff_t>(victims.below(honest_.size())));
  const bool victim = message.receiver == honest_.front();
  const bool half = victims.at(message.receiver.value()).percent(50);
  if (!std::array{true, victim, half, !victim}[static_cast<std::size_t>(rule.whom)])
    return std::nullopt;

  if (rule.by_step) where = where.at(~step_of(message));
  Dice what = where.at(rule.alone ? message.sender.value() + 1 : 0);
  if (rule.by_half) what = what.at(victims.at(~message.receiver.value()).below(2));
  if (rule.by_receiver) what = what.at(message.receiver.value());
  const bool personal = rule.by_receiver || rule.depends != Rule::Depends::on_nothing;
  const SeatId addressed = personal ? message.receiver : honest_.front();
  Payload reply = scene.said_by(addressed, message.channel);
  if (rule.depends != Rule::Depends::on_nothing) {
    what = keyed_by(what, reply, rule.depends);
    if (what.percent(30)) return std::nullopt;
  }
  return Application{{*field_, scene, origin, honest_, message.sender, message.receiver, addressed,
                      std::move(reply)},
                     where,
                     what};
}

void RulePlayer::play(const Rule& rule, Application& applied, Envelope& message,
                      std::vector<Envelope>& extra) const {
  auto& [material, where, what] = applied;
  Payload& payload = message.payload;
  const std::size_t f = material.origin.committee.f;
  switch (rule.act) {
    case Rule::Act::drop:
      payload = {};
      break;
    case Rule::Act::repeat:
      repeat(rule, *corrupt_, material, message, where, what, extra);
      break;
    case Rule::Act::borrow:
      payload = rule.source % 2 == 0 && !material.reply.empty()
                    ? material.reply
                    : like(material.scene, payload, what);
      break;
    case Rule::Act::invent:
      payload = invented(material, payload.tag(), what);
      break;
    case Rule::Act::reshare:
      // One draw for all receivers keeps the sharing consistent.
      if (payload.elements().size() > f && point_of(message.receiver).residue < field_->prime())
        shift_sharing(*field_, f, message, where.below(payload.elements().size() / (f + 1)),
                      error_hidden_from(*field_, material.honest, rule.source % 2 * f, what));
      break;
    default:
      payload = edited(material, payload, rule, where, what);
  }
}

void RulePlayer::revise(Round now, Envelope& message, const Origin& origin,
                        std::vector<Envelope>& extra) {
  now_ = now;
  Scene& scene = scene_of(message);
  if (scene.roster.size() < origin.roster.size())
    scene.roster.assign(origin.roster.begin(), origin.roster.end());
  scene.committee = origin.committee;
  intentions_.push_back({message, origin.topic});
  for (const Rule& rule : rules_) {
    if (rule.act >= Rule::Act::speak || message.payload.empty()) continue;
    auto applied = application_of(rule, scene, message, origin);
    if (!applied) continue;
    const Payload before = message.payload;
    const std::size_t sent = extra.size();
    play(rule, *applied, message, extra);
    if (!corrupt_->contains(message.to))
      count(rule, extra.size() - sent + (message.payload == before ? 0 : 1));
  }
}

void RulePlayer::mislead(Envelope& message) {
  if (message.from == trusted_party) return;
  const Scene& scene = scenes_.at(message.instance);
  const Origin origin{scene.roster, scene.committee};
  // Seen from the corrupt seat, the honest sender is the other end.
  Envelope turned{message.to,     message.from,    message.instance, message.receiver,
                  message.sender, message.payload, message.channel};
  for (const Rule& rule : rules_) {
    if (rule.act != Rule::Act::mislead || turned.payload.empty()) continue;
    if (const auto applied = application_of(rule, scene, turned, origin)) {
      turned.payload = rule.part % 5 == 4 ? Payload()
                                          : edited(applied->material, turned.payload, rule,
                                                   applied->where, applied->what);
      count(rule, 1);
    }
  }
  message.payload = turned.payload;
}

void RulePlayer::speak(const Rule& rule, const Scene& scene, Dice dice, const Envelope* prompt,
                       const AsyncSeat* listening, std::vector<Envelope>& out) {
  if (scene.specimens() == 0) return;
  const Scene::Specimen model = pick_model(scene, dice, prompt, listening);
  const Envelope& m = model.message;
  // It is sent as it was seen, changed, or made anew: of its own type or of any.
  const std::size_t how = dice.below(6);
  const auto& tags = tags_akin_to(m.payload.tag());
  const std::uint32_t tag = how == 5 ? tags[dice.below(tags.size())] : m.payload.tag();
  const Origin origin{scene.roster, scene.committee, Purpose::other, model.topic};
  const SeatRange audience = around(scene, m, dice);
  for (const SeatId sender : scene.own) {
    for (const SeatId receiver : audience) {
      Envelope e{scene.occupant(sender),
                 scene.occupant(receiver),
                 m.instance,
                 sender,
                 receiver,
                 m.payload,
                 m.channel};
      if (!corrupt_->contains(e.from) || corrupt_->contains(e.to) || e.to == trusted_party)
        continue;
      const auto applied = application_of(rule, scene, e, origin);
      if (!applied) continue;
      if (how == 0 && !applied->material.reply.empty()) e.payload = applied->material.reply;
      if (how == 2 || how == 3)
        e.payload = edited(applied->material, e.payload, rule, applied->where, applied->what);
      if (how >= 4) e.payload = invented(applied->material, tag, applied->what.at(tag));
      if (e.payload.empty()) continue;
      out.push_back(std::move(e));
      count(rule, 1);
      ++deviations_->total;
    }
  }
}

void RulePlayer::speak_in_round(Round now, std::vector<Envelope>& out) {
  now_ = now;
  remember_intentions();
  // No protocol is silent for longer than a few broadcasts.
  std::erase_if(scenes_, [&](const auto& entry) {
    return entry.second.last_active + 32 + 8 * entry.second.committee.size < now;
  });
  for (const Rule& rule : rules_) {
    if (rule.act != Rule::Act::speak) continue;
    for (const auto& [instance, scene] : scenes_)
      speak(rule, scene, rule.dice.at(key_of(instance) + now), nullptr, nullptr, out);
  }
}

void RulePlayer::speak_upon(const Envelope& message, const AsyncSeat* listening,
                            std::vector<Envelope>& out) {
  remember_intentions();
  const auto scene = scenes_.find(message.instance);
  for (const Rule& rule : rules_) {
    if (rule.act != Rule::Act::speak || scene == scenes_.end()) continue;
    // About twice for each message that the whole committee sends.
    Dice dice = rule.dice.at(step_of(message)).at(message.sender.value()).at(message.payload.tag());
    if (dice.below(std::max<std::size_t>(scene->second.committee.size, 4)) < 2)
      speak(rule, scene->second, dice, &message, listening, out);
  }
}

}  // namespace qmpc
