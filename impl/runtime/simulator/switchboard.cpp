#include "impl/runtime/simulator/switchboard.hpp"

#include <boost/endian/conversion.hpp>

#include "impl/runtime/simulator/gather.hpp"
#include "spec/error.hpp"

namespace qmpc {

Switchboard::Switchboard(std::size_t n, PartySet corrupt, Tap tap, Cluster* cluster)
    : corrupt_(std::move(corrupt)),
      tap_(std::move(tap)),
      cluster_(cluster),
      processes_(n + 1),
      meter_(n),
      is_corrupt_(n + 1) {
  for (const PartyId id : corrupt_) is_corrupt_.at(id.value()) = 1;
}

void Switchboard::attach(PartyId id, Process& process) {
  ensure(!corrupt_.contains(id), "corrupt parties belong to the adversary");
  if (hosts(id)) processes_.at(id.value()) = &process;
}

bool Switchboard::admits(const Envelope& forged) const {
  ensure(forged.from.value() < processes_.size() && is_corrupt(forged.from),
         "channels are authenticated");
  return forged.to.value() < processes_.size() &&
         static_cast<std::size_t>(forged.instance.stage) < stage_names.size();
}

void Switchboard::charge(PartyId party, Stage stage, std::uint64_t multiplications) {
  meter_.at(stage, party).operations += multiplications;
}

void Switchboard::spend(PartyId party, Stage stage, std::uint64_t steps) {
  meter_.at(stage, party).steps += steps;
}

void Switchboard::pack(Bytes& bag, std::uint64_t order, Round round, const Envelope& envelope) {
  const Bytes body = envelope.to_bytes();
  for (const std::uint64_t word : std::array<std::uint64_t, 5>{order, round, envelope.from.value(),
                                                               envelope.to.value(), body.size()}) {
    bag.resize(bag.size() + 8);
    boost::endian::store_little_u64(&bag[bag.size() - 8], word);
  }
  bag.insert(bag.end(), body.begin(), body.end());
}

std::vector<Switchboard::Letter> Switchboard::exchange(std::vector<Bytes>& bags) const {
  std::vector<Letter> letters;
  for (const Bytes& bag : cluster_->exchange(bags)) {
    for (std::span<const std::uint8_t> rest = bag; !rest.empty();) {
      const auto word = [&](std::size_t i) { return boost::endian::load_little_u64(&rest[8 * i]); };
      letters.push_back(
          {word(0), word(1),
           Envelope::from_bytes(PartyId(word(2)), PartyId(word(3)), rest.subspan(40, word(4)))
               .value()});
      rest = rest.subspan(40 + word(4));
    }
  }
  for (Bytes& bag : bags) bag.clear();
  std::ranges::stable_sort(letters, {}, &Letter::order);
  return letters;
}

Cost Switchboard::finish(Round latency) {
  if (cluster_ != nullptr) {
    for (const auto& [meter, longest] : gather(
             cluster_, std::pair(std::exchange(meter_, Meter(processes_.size() - 1)), latency))) {
      meter_.add(meter);
      latency = std::max(latency, longest);
    }
  }
  return meter_.cost(corrupt_, latency);
}

}  // namespace qmpc
