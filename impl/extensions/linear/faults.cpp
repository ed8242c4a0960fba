#include "impl/extensions/linear/faults.hpp"

#include "impl/blocks/sync/broadcast.hpp"

namespace qmpc {
namespace {

std::size_t heard_in_all(const Crew& crew, const Segment& segment, std::size_t rank) {
  std::size_t values = 0;
  for (std::uint32_t step = 0; step < Segment::steps; ++step)
    values += crew.size() * segment.length(step, rank);
  return values;
}

Testimony testimony_of(const Transcript& record) {
  Testimony testimony{record.coins, {}};
  for (const Segment::Mail& mail : record.heard) {
    for (const Values& values : mail)
      testimony.heard.insert(testimony.heard.end(), values.begin(), values.end());
  }
  return testimony;
}

std::vector<Testimony> hear_testimonies(Seat& me, const Crew& crew, const Segment& segment) {
  std::vector<Testimony> all;
  for (const SeatId seat : crew.seats()) {
    const std::size_t heard = heard_in_all(crew, segment, all.size());
    auto given = me.expect<Testimony>(seat, [&](const Testimony& t) {
      return t.coins.size() == segment.coins() && t.heard.size() == heard;
    });
    all.push_back(given ? std::move(*given) : Testimony{Values(segment.coins()), Values(heard)});
  }
  return all;
}

// Plays the segment as it should have gone. Up to the first step in which somebody claims to have
// heard otherwise, every honest seat has sent just this.
Payload first_discrepancy(const Field& field, const Crew& crew, Order columns,
                          const std::vector<Testimony>& testimonies) {
  std::vector<Segment> seats;
  std::vector<Segment::Mail> said;
  said.reserve(crew.size());
  for (const Testimony& testimony : testimonies)
    said.push_back(seats.emplace_back(field, crew, columns, seats.size()).deal(testimony.coins));
  std::vector<std::size_t> read(crew.size());
  for (std::uint32_t step = 0; step < Segment::steps; ++step) {
    std::vector<Segment::Mail> heard(crew.size());
    for (std::size_t pair = 0; pair < crew.size() * crew.size(); ++pair) {
      const std::size_t from = pair % crew.size();
      const std::size_t to = pair / crew.size();
      const Values& due = heard[to].emplace_back(std::move(said[from][to]));
      const auto claimed = std::span(testimonies[to].heard).subspan(read[to], due.size());
      read[to] += due.size();
      if (const auto [sent, got] = std::ranges::mismatch(due, claimed); sent != due.end()) {
        return encode(Discrepancy{step, crew.seats()[from], crew.seats()[to],
                                  static_cast<std::uint32_t>(sent - due.begin()), *sent, *got});
      }
    }
    for (std::size_t j = 0; j < crew.size() && step < LinearStep::alarm; ++j)
      said[j] = seats[j].answer(step, heard[j]);
  }
  return {};
}

bool denies(SeatId me, const Crew& crew, const Transcript& record, const Discrepancy& d) {
  return (me == d.sender &&
          record.said.at(d.step)[crew.rank_of(d.receiver)][d.position] != d.sent) ||
         (me == d.receiver &&
          record.heard.at(d.step)[crew.rank_of(d.sender)][d.position] != d.heard);
}

// An honest seat of the two knows who is corrupt.
Crew dismiss(Seat& me, const Crew& crew, SeatId a, SeatId b) {
  if (me.id() != a && (a == b || me.id() == b)) me.blame(a, Offence::bad_sharing);
  if (me.id() == a && a != b) me.blame(b, Offence::bad_sharing);
  return crew.without(a, b);
}

}  // namespace

void say_step(Seat& me, const Crew& crew, std::uint32_t step, const Segment::Mail& mail) {
  me.label(crew.committee());
  for (std::size_t j = 0; j < mail.size(); ++j) {
    if (!mail[j].empty()) me.send(crew.seats()[j], encode(LinearStep{step, mail[j]}));
  }
}

Segment::Mail hear_step(Seat& me, const Crew& crew, std::uint32_t step, std::size_t length) {
  Segment::Mail mail(crew.size(), Values(length));
  for (std::size_t i = 0; i < crew.size() && length > 0; ++i) {
    auto said = me.expect<LinearStep>(crew.seats()[i], [&](const LinearStep& m) {
      return m.step == step && m.values.size() == length;
    });
    if (said) mail[i] = std::move(said->values);
  }
  return mail;
}

Task<bool> detect_fault(Seat& me, Blocks& tools, const Crew& crew, const Segment::Mail& alarms) {
  const Payload objection = encode(Objection{true});
  bool alarmed = std::ranges::any_of(alarms, [](const Values& v) { return v[0] != Element{}; });
  // The agreement needs all the honest members, so the dismissed ones follow the crew.
  if (!crew.dismissed().empty()) {
    for (const std::uint32_t seat : crew.dismissed()) {
      if (alarmed) me.send(SeatId(seat), objection);
    }
    co_await me.next_round();
    const auto objectors = static_cast<std::size_t>(std::ranges::count_if(
        crew.seats(), [&](SeatId seat) { return me.heard(seat) == objection; }));
    if (!crew.has(me.id())) alarmed = objectors >= threshold::some_honest(crew.corrupt());
  }
  std::vector<Payload> votes(1, alarmed ? objection : Payload());
  votes = co_await tools.ba(me, crew.committee(), std::move(votes));
  co_return !votes.front().empty();
}

Task<Crew> locate_fault(Seat& me, Blocks& tools, const Crew& crew, Order columns,
                        const Transcript& record) {
  const SeatId referee = crew.seats().front();
  const Segment sizes(me.field(), crew, columns, 0);
  // That is also room for the longer deals of a smaller crew.
  me.allow(64 + sizeof(Element) * (sizes.coins() + heard_in_all(crew, sizes, crew.size() - 1)));
  if (crew.has(me.id())) me.send(referee, encode(testimony_of(record)));
  co_await me.next_round();

  Payload mine;
  if (me.id() == referee)
    mine = first_discrepancy(me.field(), crew, columns, hear_testimonies(me, crew, sizes));
  std::vector<SeatId> speakers(1, referee);
  Topic topic{tag_of<Discrepancy>, 2, 4};
  std::vector<Payload> said =
      co_await broadcast(me, tools, crew.committee(), speakers, mine, topic);
  const auto found = me.parse<Discrepancy>(referee, said.front(), [&](const Discrepancy& d) {
    return d.step < Segment::steps && crew.has(d.sender) && crew.has(d.receiver) &&
           d.position < sizes.length(d.step, crew.rank_of(d.receiver)) && d.sent != d.heard;
  });
  if (!found) co_return dismiss(me, crew, referee, referee);

  // A seat that denies the discrepancy contradicts the referee. If neither does, they contradict
  // each other.
  mine = denies(me.id(), crew, record, *found) ? encode(Objection{true}) : Payload();
  speakers.front() = found->sender;
  if (found->receiver != found->sender) speakers.push_back(found->receiver);
  topic = {tag_of<Objection>, 0, 1};
  said = co_await broadcast(me, tools, crew.committee(), speakers, mine, topic);
  for (std::size_t k = 0; k < speakers.size(); ++k) {
    if (!said[k].empty()) co_return dismiss(me, crew, referee, speakers[k]);
  }
  co_return dismiss(me, crew, found->sender, found->receiver);
}

Round detection_rounds(const Blocks& tools, const Committee& committee) {
  return 1 + tools.ba_rounds(committee);
}

Round location_rounds(const Blocks& tools, const Committee& committee) {
  return 1 + 2 * broadcast_rounds(tools, committee);
}

}  // namespace qmpc
