// Rules of the linear CMPC that few runs depend on. Here the other seats say just what tests them.

#include "impl/extensions/linear/faults.hpp"
#include "impl/extensions/linear/inputs.hpp"
#include "properties/extensions/checks.hpp"

namespace qmpc {
namespace {

// In place of an agreement, a seat gets its own vote or else a fixed one.
struct OwnVote final : Toolbox {
  Task<std::vector<Payload>> ba(Seat& /*me*/, const Committee& /*committee*/,
                                std::vector<Payload> inputs) override {
    if (!fixed.empty()) inputs.front() = fixed;
    co_return inputs;
  }
  Payload fixed;
};

PartySet all_but(std::size_t seats, SeatId seat) {
  const Roster all = everybody(seats);
  PartySet others(all.begin(), all.end());
  others.erase(PartyId(seat.value() + 1));
  return others;
}

// How many of the crew must object for the dismissed seat 0 to raise the alarm.
std::size_t objectors_needed(const Crew& crew) {
  const Field field;
  OwnVote tools;
  const Segment::Mail none;
  const std::size_t q = crew.committee().size;
  bool alarmed = false;
  std::size_t count = 0;
  const auto script = [&](Round now, std::span<const Envelope>, std::vector<Envelope>& out) {
    for (std::size_t k = 0; now == 0 && k < count; ++k)
      out.push_back(ScriptedRun::message(crew.seats()[k].value(), 0, encode(Objection{true})));
  };
  for (; count <= crew.size(); ++count) {
    ScriptedRun(field, q, all_but(q, SeatId(0)), script).run([&](Seat& me) -> Task<> {
      alarmed = co_await detect_fault(me, tools, crew, none);
    });
    if (alarmed) break;
  }
  return count;
}

bool follows_the_honest(const Crew& crew, std::size_t corrupt) {
  const std::size_t needed = objectors_needed(crew);
  return needed > corrupt && needed <= crew.size() - corrupt;
}

void the_dismissed_follow_the_crew(Finding& finding) {
  const Field field;
  OwnVote tools;
  for (const std::size_t q : {4U, 7U, 10U}) {
    const Crew crew(Committee::of_quorum(q), {0, 1});
    finding.expect(follows_the_honest(crew, crew.corrupt()));
    for (const std::uint64_t raised : {0U, 1U}) {
      const Segment::Mail alarms(1, Values(1, Element{raised}));
      std::size_t told = 0;
      const auto script = [&](Round, std::span<const Envelope> seen, std::vector<Envelope>&) {
        told += seen.size();
      };
      ScriptedRun(field, q, all_but(q, SeatId(2)), script).run([&](Seat& me) -> Task<> {
        co_await detect_fault(me, tools, crew, alarms);
      });
      finding.expect(told == 2 * raised);
    }
  }
}

// Whatever it rules about seats that have nothing to deny or that deny it, the referee goes.
void a_lying_referee_is_dismissed(Finding& finding) {
  const Field field;
  Toolbox tools;
  const Crew crew(Committee::of_quorum(7), {5, 6});
  const Order columns{1, 1};
  const Segment sizes(field, crew, columns, 0);
  Transcript record{Values(sizes.coins()), {}, {}};
  for (std::uint32_t step = 0; step < Segment::steps; ++step)
    record.said.at(step) = record.heard.at(step) = Segment::Mail(5, Values(sizes.length(step, 0)));
  const auto ruling = [](std::uint32_t step, std::size_t sender, std::size_t receiver,
                         std::uint32_t position, std::uint64_t sent, std::uint64_t heard) {
    return Discrepancy{step, SeatId(sender), SeatId(receiver), position, {sent}, {heard}};
  };
  constexpr std::uint32_t last = LinearStep::alarm;
  for (const Discrepancy& d :
       {ruling(last, 1, 2, 0, 1, 0), ruling(last, 1, 2, 0, 0, 1), ruling(last, 1, 2, 0, 0, 0),
        ruling(last, 1, 1, 0, 0, 1), ruling(last + 1, 1, 2, 0, 0, 1), ruling(last, 1, 2, 1, 0, 1),
        ruling(last, 5, 2, 0, 1, 0), ruling(last, 2, 5, 0, 0, 1), ruling(last, 9, 2, 0, 1, 0)}) {
    const auto script = [&](Round now, std::span<const Envelope>, std::vector<Envelope>& out) {
      for (std::size_t to = 1; now == 1 && to < 7; ++to)
        out.push_back(ScriptedRun::message(0, to, encode(Announcement{encode(d)})));
    };
    std::set<std::vector<std::uint32_t>> dismissed;
    const BlameLog blames =
        ScriptedRun(field, 7, {PartyId(1)}, script).run([&](Seat& me) -> Task<> {
          const Crew rest = co_await locate_fault(me, tools, crew, columns, record);
          dismissed.insert(rest.dismissed());
        });
    const std::vector<std::uint32_t>& out = *dismissed.begin();
    finding.expect(dismissed.size() == 1 && out.size() == 4 && out[0] == 0 && out[1] < 5);
    finding.expect(blames.contains({PartyId(1), Offence::bad_sharing}));
  }
}

// In a bad quorum the agreement can end in an alarm that has no cause.
void endless_alarms_end(Finding& finding) {
  const Field field;
  OwnVote tools;
  tools.fixed = encode(Objection{true});
  const Committee committee = Committee::of_quorum(7);
  const Order order{10, 1};
  const auto silent = [](Round, std::span<const Envelope>, std::vector<Envelope>&) {};
  std::size_t finished = 0;
  ScriptedRun(field, 7, {}, silent).run([&](Seat& me) -> Task<> {
    const Stock stock = co_await prepare_stock(me, tools, committee, order);
    finished += stock.crew.dismissed().size() == 2 * committee.f ? 1U : 0U;
  });
  finding.expect(finished == 7);
}

// A guest tells each member nothing, too much, zeros, or a word that two of them cannot tell from
// zeros.
void members_agree_on_an_input(Finding& finding) {
  const Field field;
  Toolbox tools;
  const InputStage stage{Committee::of_quorum(4), {{SeatId(0), 4}, {SeatId(4), 3}}};
  const Crew crew(stage.quorum);
  const std::vector<Share> masks(7);
  const std::array<Payload, 4> words{Payload(), encode(MaskedInput{Values(4)}),
                                     encode(MaskedInput{Values(3)}),
                                     encode(MaskedInput{{{2}, field.of(-3), {1}}})};
  for (std::size_t choice = 0; choice < 256; ++choice) {
    const auto script = [&](Round now, std::span<const Envelope>, std::vector<Envelope>& out) {
      for (std::size_t to = 0, rest = choice; now == 1 && to < 4; ++to, rest /= 4)
        out.push_back(ScriptedRun::message(4, to, encode(Announcement{words.at(rest % 4)})));
    };
    std::set<std::pair<bool, Element>> held;
    ScriptedRun(field, 5, {PartyId(5)}, script).run([&](Seat& me) -> Task<> {
      const Values input(me.id() == SeatId(0) ? 4 : 0);
      const auto commitments = co_await commit_prepared(me, tools, stage, crew, masks, input);
      held.emplace(commitments.back().included, commitments.back().wires.front().masked);
    });
    constexpr std::size_t too_much_to_all = 0b01010101;
    finding.expect(held.size() == 1 && (choice != too_much_to_all || !held.begin()->first));
  }
}

Finding linear_rules(const Effort& /*effort*/) {
  Finding finding{Evidence::sampled};
  for (const auto rule : {the_dismissed_follow_the_crew, a_lying_referee_is_dismissed,
                          endless_alarms_end, members_agree_on_an_input})
    rule(finding);
  finding.conclude(
      "dismissed seats, referees and announced inputs keep their rules under scripted messages; "
      "fixed cases, and so no error bound");
  finding.controls.push_back({"a seat that allows for one corrupt seat less",
                              !follows_the_honest(Crew({7, 1}, {0, 1}), 1)});
  return finding;
}

}  // namespace

const Check linear_rules_check{"linear-rules", linear_rules};

}  // namespace qmpc
