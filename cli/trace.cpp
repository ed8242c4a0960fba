#include "cli/trace.hpp"

#include <fmt/format.h>

#include "runs/words.hpp"

namespace qmpc::cli {

Trace::Trace(std::ostream& out, const Conditions& conditions, const Options& options)
    : out_(&out),
      conditions_(&conditions),
      field_(conditions.prime),
      whole_(options.whole_messages) {
  for (const std::size_t id : options.traced_parties)
    parties_.insert(party_among(id, conditions.n));
  for (const std::string_view text : options.traced_instances) {
    const std::size_t colon = text.find(':');
    Wanted& wanted =
        instances_.emplace_back(named<Stage>(text.substr(0, colon), stage_names, "stage"));
    if (colon == std::string_view::npos) continue;
    wanted.index = integer_in<std::size_t>(text.substr(colon + 1));
    if (!wanted.index)
      throw InputError(
          fmt::format("an instance is a stage, or one such as gate:3, and not '{}'", text));
  }
  out << "P3[0] is party 3 in seat 0, and * marks a corrupt one.\n";
}

bool Trace::wants(const Envelope& e) const {
  const auto matches = [&](const Wanted& w) {
    return w.stage == e.instance.stage && w.index.value_or(e.instance.index) == e.instance.index;
  };
  return (parties_.empty() || parties_.contains(e.from) || parties_.contains(e.to)) &&
         (instances_.empty() || std::ranges::any_of(instances_, matches));
}

std::string Trace::name(PartyId party, SeatId seat) const {
  if (party == trusted_party) return "trusted";
  return fmt::format("P{}{}[{}]", party.value(), conditions_->honest(party) ? "" : "*",
                     seat.value());
}

void Trace::add(Round round, const Envelope& e) {
  ++seen_;
  if (!wants(e)) return;
  const bool sync = conditions_->network == Network::sync;
  const auto origin = [](const Envelope& m) {
    return std::tie(m.from, m.instance, m.sender, m.channel, m.payload);
  };
  if (!pending_.empty() && (!sync || round != round_ || origin(e) != origin(pending_.front())))
    print_pending();
  if (sync && round != round_) *out_ << fmt::format("round {}\n", round);
  round_ = round;
  pending_.push_back(e);
  ++shown_;
}

void Trace::print_pending() {
  constexpr std::size_t usual_length = 120;
  const Envelope& e = pending_.front();
  std::string line = conditions_->network == Network::sync ? " " : fmt::format("depth {}", *round_);
  line += fmt::format(" {}:{}", name_of(e.instance.stage, stage_names), e.instance.index);
  if (e.channel != 0) line += fmt::format("/{:04x}", e.channel >> 48U);
  line += fmt::format("  {} ->", name(e.from, e.sender));
  for (const Envelope& copy : pending_) line += " " + name(copy.to, copy.receiver);
  std::string content = describe(field_, e.payload);
  if (!whole_ && content.size() > usual_length)
    content = fmt::format("{}... ({} bytes)", content.substr(0, usual_length), e.payload.size());
  *out_ << line << "  " << content << '\n';
  pending_.clear();
}

void Trace::finish() {
  if (!pending_.empty()) print_pending();
  *out_ << fmt::format("{} of {} messages shown\n", shown_, seen_);
}

}  // namespace qmpc::cli
