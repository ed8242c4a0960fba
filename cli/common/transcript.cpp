#include "cli/common/transcript.hpp"

#include "runs/words.hpp"

namespace qmpc::cli {

Transcript::Transcript(const Conditions& conditions, const Display& options, Reader reader)
    : conditions_(&conditions), reader_(std::move(reader)), only_marked_(options.only_marked) {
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
}

void Transcript::attach(World::Probes& probes) {
  probes.revised = [this](Round round, const Envelope& meant, const Payload& sent) {
    if (sent.empty()) {
      if (!meant.payload.empty()) put(round, Mark::dropped, meant);
    } else {
      under_way_.insert(
          {{meant.instance, meant.channel, meant.sender, meant.receiver}, {sent, meant.payload}});
    }
  };
  probes.blamed = [this](Round round, const Envelope& e, Offence offence) {
    if (!decided_.emplace(e.instance, e.sender, e.receiver, offence).second) return;
    const Envelope turned{e.to, e.from, e.instance, e.receiver, e.sender, {}};
    put(conditions_->network == Network::sync ? round : round_, Mark::decision, turned, {},
        offence);
  };
}

void Transcript::add(Round round, const Envelope& e) {
  ++seen_;
  if (conditions_->honest(e.from) || !conditions_->honest(e.to)) {
    put(round, Mark::none, e);
    return;
  }
  const auto [first, last] = under_way_.equal_range({e.instance, e.channel, e.sender, e.receiver});
  const auto found =
      std::find_if(first, last, [&](const auto& entry) { return entry.second.first == e.payload; });
  if (found == last) {
    put(round, Mark::added, e);
    return;
  }
  const Payload meant = under_way_.extract(found).mapped().second;
  const bool same = meant == e.payload;
  put(round, same ? Mark::none : Mark::changed, e, same ? Payload() : meant);
}

bool Transcript::wants(const Envelope& e, Mark mark) const {
  const auto matches = [&](const Wanted& w) {
    return w.stage == e.instance.stage && w.index.value_or(e.instance.index) == e.instance.index;
  };
  return (!only_marked_ || mark != Mark::none) &&
         (parties_.empty() || parties_.contains(e.from) || parties_.contains(e.to)) &&
         (instances_.empty() || std::ranges::any_of(instances_, matches));
}

void Transcript::put(Round round, Mark mark, const Envelope& e, const Payload& intended,
                     Offence offence) {
  if (round != round_ || conditions_->network == Network::async) finish();
  round_ = round;
  if (!wants(e, mark)) return;
  const Line line{round,     mark,     e.instance, e.channel, {e.from, e.sender},
                  e.payload, intended, offence};
  const auto alike = [&](const Line& other) {
    const auto key = [](const Line& l) {
      return std::tie(l.mark, l.instance, l.channel, l.from, l.payload, l.intended, l.offence);
    };
    return key(other) == key(line);
  };
  if (mark == Mark::decision) {
    auto same = std::ranges::find_if(decisions_, alike);
    if (same == decisions_.end()) same = decisions_.insert(same, line);
    same->to.push_back({e.to, e.receiver});
    return;
  }
  if (pending_ && !alike(*pending_)) reader_(*std::exchange(pending_, {}));
  if (!pending_) pending_ = line;
  pending_->to.push_back({e.to, e.receiver});
  shown_ += mark == Mark::dropped ? 0 : 1;
}

void Transcript::finish() {
  if (pending_) reader_(*pending_);
  pending_.reset();
  for (const Line& line : std::exchange(decisions_, {})) reader_(line);
}

std::string end_name(const Conditions& conditions, Transcript::End end) {
  if (end.party == trusted_party) return "trusted";
  return fmt::format("P{}{}[{}]", end.party.value(), conditions.honest(end.party) ? "" : "*",
                     end.seat.value());
}

std::string decision_text(Offence offence, const std::string& culprit) {
  constexpr std::array<std::string_view, offence_names.size()> texts{
      "{} is blamed: a message that was due did not come",
      "{} is blamed: its message is malformed",
      "{} is outvoted by its own quorum",
      "{} is blamed: it disputed what was right",
      "dealer disqualified: the sharing of {} is thrown out",
      "the share of {} is off the polynomial, and is corrected",
      "what {} fed into CMPC is not its share, and is left out",
      "the product of {} is wrong, and is left out",
      "the input of {} is no bit, and counts as 0"};
  return fmt::format(fmt::runtime(texts.at(static_cast<std::size_t>(offence))), culprit);
}

std::pair<std::string, std::string> contents_of(const Transcript::Line& line,
                                                const Conditions& conditions, bool whole) {
  constexpr std::size_t usual_length = 120;
  constexpr std::size_t context = 30;
  // Build-Quorums always has the default field.
  const Field field(builds_quorums(line.instance.stage) ? default_prime : conditions.prime);
  const std::string sent = describe(field, line.payload);
  const std::string meant = line.intended.empty() ? "" : describe(field, line.intended);
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(sent, meant).in1 - sent.begin());
  const auto cut = [&](const std::string& text, const Payload& payload) {
    if (whole || text.size() <= usual_length) return text;
    const std::string part =
        same + context <= usual_length
            ? text.substr(0, usual_length)
            : text.substr(0, context) + "..." + text.substr(same - context, usual_length - context);
    return fmt::format("{}... ({} bytes)", part, payload.size());
  };
  return {cut(sent, line.payload), cut(meant, line.intended)};
}

}  // namespace qmpc::cli
