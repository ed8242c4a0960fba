#include "impl/runtime/simulator/sync_network.hpp"

#include "impl/runtime/simulator/gather.hpp"

namespace qmpc {

SyncNetwork::SyncNetwork(std::size_t n, PartySet corrupt, Adversary& adversary, Tap tap,
                         Cluster* cluster)
    : Switchboard(n, std::move(corrupt), std::move(tap), cluster),
      adversary_(&adversary),
      wakes_(n + 1, never),
      in_flight_(n + 1),
      arriving_(n + 1),
      inbox_sizes_(n + 1),
      bags_(cluster == nullptr ? 0 : cluster->size()) {}

void SyncNetwork::post(Envelope&& envelope, const Origin& /*origin*/) {
  meter_.extend(envelope.instance.stage, now_ + 1);
  route(std::move(envelope));
}

[[gnu::flatten]] void SyncNetwork::post_to(SeatRange seats, const Envelope& envelope,
                                           const Origin& origin) {
  if (tap_ || cluster_ != nullptr) {
    Outbox::post_to(seats, envelope, origin);
    return;
  }
  meter_.extend(envelope.instance.stage, now_ + 1);
  meter_.count(envelope, origin.roster.subspan(seats.first, seats.count));
  for (const SeatId seat : seats) {
    const PartyId to = origin.roster[seat.value()];
    inbox_of(to).emplace_back(envelope.from, to, envelope.instance, envelope.sender, seat,
                              envelope.payload, envelope.channel);
  }
}

[[gnu::flatten]] void SyncNetwork::route(Envelope&& envelope) {
  meter_.count(envelope);
  if (tap_) tap_(now_, envelope);
  if (cluster_ != nullptr) {
    // One process would step the senders in the order of their ids, and hear the adversary last.
    const std::size_t order = is_corrupt(envelope.from) ? 0 : envelope.from.value();
    pack(bags_[host_of(envelope.to)], order, now_, envelope);
  } else {
    inbox_of(envelope.to).push_back(std::move(envelope));
  }
}

std::vector<Envelope>& SyncNetwork::inbox_of(PartyId id) {
  std::vector<Envelope>& inbox = is_corrupt(id) ? seen_ : in_flight_[id.value()];
  if (inbox.capacity() == 0) inbox.reserve(inbox_sizes_[id.value()]);
  return inbox;
}

void SyncNetwork::exchange_round() {
  if (cluster_ == nullptr) return;
  for (Letter& letter : exchange(bags_))
    inbox_of(letter.envelope.to).push_back(std::move(letter.envelope));
}

void SyncNetwork::deliver(std::size_t id, Round sent) {
  std::vector<Envelope>& inbox = arriving_[id];
  if (Process* process = processes_[id]) {
    process->receive_all(sent, inbox);
    wakes_[id] = process->wake();
  }
  const std::size_t size = inbox.size();
  inbox.clear();
  // In a large network, room for one busy round at every party would add up.
  if (processes_.size() <= 1024) return;
  inbox_sizes_[id] = size;
  inbox = std::vector<Envelope>();
}

// A party gets its messages just before its step, while its state is in the processor's caches.
void SyncNetwork::step_parties() {
  for (std::size_t id = 0; id < processes_.size(); ++id) {
    if (!arriving_[id].empty()) deliver(id, now_ - 1);
    if (wakes_[id] > now_) continue;
    processes_[id]->step(now_, *this);
    wakes_[id] = processes_[id]->wake();
  }
}

void SyncNetwork::hear_adversary() {
  if (!hosts(trusted_party)) return;
  adversary_->act(now_, seen_, forged_);
  seen_.clear();
  std::array<Payload, 2> latest;  // As the adversary gave it, and as the pool has it.
  for (Envelope& envelope : forged_) {
    if (envelope.payload != latest[0]) latest = {envelope.payload, pooled(envelope.payload)};
    envelope.payload = latest[1];
    if (admits(envelope) && !is_corrupt(envelope.to)) route(std::move(envelope));
  }
  forged_.clear();
}

// Idle rounds are skipped, but for the last: what is sent in that one is heard.
Round SyncNetwork::next_round() {
  std::swap(in_flight_, arriving_);
  // The trusted party takes its seats during the steps of others.
  if (processes_[0] != nullptr) wakes_[0] = processes_[0]->wake();
  Round parties = std::ranges::min(wakes_);
  if (parties > now_ + 1) {
    for (std::size_t id = 0; id < processes_.size(); ++id) {
      if (!arriving_[id].empty()) deliver(id, now_);
    }
    parties = std::ranges::min(wakes_);
  }
  Round adversary = adversary_->wake();
  if (cluster_ != nullptr) {
    for (const auto& [theirs, its] : gather(cluster_, std::pair(parties, adversary))) {
      parties = std::min(parties, theirs);
      adversary = std::min(adversary, its);
    }
  }
  return parties == never ? never : std::max(now_ + 1, std::min(parties - 1, adversary));
}

Cost SyncNetwork::run() {
  for (std::size_t id = 0; id < processes_.size(); ++id) {
    if (processes_[id] != nullptr) wakes_[id] = processes_[id]->wake();
  }
  while (true) {
    step_parties();
    exchange_round();
    hear_adversary();
    exchange_round();
    pool_.clear();
    const Round next = next_round();
    if (next == never || stopped()) return finish(now_);
    now_ = next;
  }
}

}  // namespace qmpc
