// The polls of a graded VSS and of Feldman-Micali. A wrong count there shows only if all corrupt
// seats split the honest ones just so. Here one seat hears every count.

#include "impl/blocks/sync/feldman_micali.hpp"
#include "impl/blocks/sync/graded_vss.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/vss_messages.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

// All other seats run the protocol, but in one of the polls only so many of them say yes.
struct Pollster final : CustomAdversary {
  Pollster(std::size_t which, std::size_t count) : poll(which), yeses(count) {}

  void see(Round /*now*/, const Envelope& e) override {
    if (const auto vote = decode<Approvals>(field, e.payload)) witnessed = vote->approves[0] == 1;
  }
  std::vector<Envelope> replace(Round now, const Envelope& intended) override {
    Envelope e = intended;
    if (auto vote = decode<Approvals>(field, e.payload)) {
      rounds.insert(now);
      if (rounds.size() == poll)
        std::ranges::fill(vote->approves, e.sender.value() <= yeses ? 1 : 0);
      e.payload = encode(*vote);
    }
    return {e};
  }

  Field field;
  std::size_t poll;
  std::size_t yeses;
  std::set<Round> rounds;
  bool witnessed = false;  // What the first seat said in the second poll.
};

Task<> grade_first_dealer(Seat& me, Committee committee, std::uint32_t& grade) {
  const std::vector<Bivariate> mine(1, Bivariate::hiding(Element(), committee.f, me.tape()));
  const GradedSharings result = co_await graded_vss(me, committee, mine);
  if (me.id() == SeatId(0)) grade = result.grades.front();
}

// The seat is made for `real`, and held to the thresholds of `c`.
bool counts_rightly(const Committee& c, const Committee& real) {
  const Conditions conditions{
      default_prime, c.size, ScriptedRun::all_but_the_first(c.size), {}, {}};
  for (std::size_t k = 0; k < 2 * c.size; ++k) {
    Pollster pollster(1 + k / c.size, k % c.size);
    std::uint32_t grade = 0;
    run_in_rounds(
        conditions, [&](Seat& me, Toolbox&) { return grade_first_dealer(me, real, grade); },
        &pollster);
    const std::size_t count = 1 + pollster.yeses;
    const std::uint32_t due = (count > c.f ? 1U : 0U) + (count >= c.size - c.f ? 1U : 0U);
    if (pollster.poll == 1 ? pollster.witnessed != (due == 2) : grade != due) return false;
  }
  return true;
}

// What a seat says in its first three polls, or until it decides. So many others vote as it does in
// the first and in the second, and the rest abstain. They let it go in the next phase.
std::vector<Payload> votes_of_a_seat(const Committee& c, std::uint32_t bit, std::size_t first,
                                     std::size_t second) {
  const Field field;
  const PartySet others = ScriptedRun::all_but_the_first(c.size);
  std::vector<Payload> said;
  ScriptedRun(field, c.size, others, [&](Round /*now*/, auto seen, auto& out) {
    if (seen.empty()) return;
    const Payload& own = seen.front().payload;
    if (own.tag() != tag_of<Votes> && own.tag() != tag_of<Decided>) return;
    const std::size_t count =
        std::array{first, second, c.size}.at(std::min<std::size_t>(said.size(), 2));
    said.push_back(own);
    for (std::size_t s = 1; s < c.size; ++s)
      out.push_back(ScriptedRun::message(s, 0, encode(Votes{{s <= count ? bit : Votes::abstain}})));
  }).run([&](Seat& me) -> Task<> { co_await feldman_micali(me, c, bit == Votes::yes); });
  said.resize(3);
  return said;
}

void feldman_micali_counts_rightly(Finding& finding, const Committee& c) {
  // The seat's tape and the others' silence make the coin the same each time.
  const Payload coin = votes_of_a_seat(c, Votes::no, 0, 0).back();
  for (const std::uint32_t bit : {Votes::no, Votes::yes}) {
    for (std::size_t count = 0; count < c.size; ++count) {
      const std::uint32_t strong = 1 + count >= c.size - c.f ? bit : Votes::abstain;
      finding.expect(votes_of_a_seat(c, bit, count, 0)[1] == encode(Votes{{strong}}));
      Payload due = count > c.f ? encode(Votes{{bit}}) : coin;
      if (count >= c.size - c.f) due = encode(Decided{bit == Votes::yes});
      finding.expect(votes_of_a_seat(c, bit, 0, count)[2] == due);
    }
  }
}

Finding graded_polls(const Effort& /*effort*/) {
  Finding finding{Evidence::sampled};
  for (const std::size_t q : {4U, 7U}) {
    finding.expect(counts_rightly(Committee::of_quorum(q), Committee::of_quorum(q)));
    feldman_micali_counts_rightly(finding, Committee::of_quorum(q));
  }
  finding.conclude(
      "at q = 4 and 7 a seat grades a dealer, and decides, keeps its bit or takes the coin, "
      "rightly at every count of votes; fixed cases, and so no error bound");
  finding.controls.push_back({"a seat that allows for f - 1", !counts_rightly({7, 2}, {7, 1})});
  return finding;
}

}  // namespace

const Check graded_polls_check{"graded-polls", graded_polls};

}  // namespace qmpc
