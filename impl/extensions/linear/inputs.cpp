#include "impl/extensions/linear/inputs.hpp"

#include "impl/blocks/sync/broadcast.hpp"
#include "impl/extensions/linear/faults.hpp"
#include "impl/paper/sync/input_commitment.hpp"

namespace qmpc {
namespace {

// Agreeing on each of n announcements would cost every seat n^2 elements. So the seats first
// compare one point of a code of them all. Two codewords that are equal at all honest seats are
// one.
Task<bool> heard_alike(Seat& me, Blocks& tools, const InputStage& stage,
                       const std::vector<Commitment>& heard) {
  const Crew all(stage.quorum);
  const std::size_t width = stage.quorum.overwhelming();
  Values word;
  for (const Commitment& commitment : heard) {
    word.push_back({commitment.included ? 1U : 0U});
    for (const MaskedShare& wire : commitment.wires) word.push_back(wire.masked);
  }
  word.resize((word.size() + width - 1) / width * width);
  const Matrix points = evaluate_at_seats(me.field(), word, width, all.size());
  Segment::Mail mail;
  for (std::size_t j = 0; j < all.size(); ++j) mail.push_back(points.copy_of(j));
  const Values own = mail[me.id().value()];
  say_step(me, all, LinearStep::fingerprint, mail);
  co_await me.next_round();

  mail = hear_step(me, all, LinearStep::fingerprint, own.size());
  const bool alike = std::ranges::all_of(mail, [&](const Values& v) { return v == own; });
  mail.assign(all.size(), Values(1, Element{alike ? 0U : 1U}));
  say_step(me, all, LinearStep::alarm, mail);
  co_await me.next_round();
  mail = hear_step(me, all, LinearStep::alarm, 1);
  co_return !co_await detect_fault(me, tools, all, mail);
}

// As in exclude_non_bits, x^2 - x is opened.
Task<> test_bits(Seat& me, const InputStage& stage, const Crew& crew,
                 std::span<const Share> triples, std::vector<Commitment>& commitments) {
  std::vector<Share> prepared;
  std::size_t at = 0;
  for (const Commitment& commitment : commitments) {
    for (const MaskedShare& wire : commitment.wires) {
      const Share x = stage.tests(at++) ? wire.unmasked(me.field()) : Share();
      prepared.insert(prepared.end(),
                      {x, {me.field().sub(x.value, {1})}, triples[0], triples[1], triples[2]});
      triples = triples.subspan(3);
    }
  }
  prepared = co_await multiply_prepared(me, crew, std::move(prepared));
  const Values tests = co_await open_batch(me, crew, std::move(prepared));
  exclude_failed(me, stage, tests, commitments);
}

}  // namespace

Task<std::vector<Commitment>> commit_prepared(Seat& me, Blocks& tools, const InputStage& stage,
                                              const Crew& crew, std::vector<Share> prepared,
                                              Values input) {
  const bool member = stage.quorum.contains(me.id());
  std::span<const Share> rest(prepared);
  for (const auto& [seat, wires] : stage.owners) {
    if (!member) break;
    open_to(me, crew, seat, {rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(wires)});
    rest = rest.subspan(wires);
  }
  await_crew(me, stage.quorum, input.size());
  co_await me.next_round();

  const Values masks = input.empty() ? Values() : hear_crew(me, stage.quorum, input.size());
  const MaskedBroadcast how(stage);
  announce(me, stage.quorum, how.senders, encode(MaskedInput::of(me.field(), input, masks)),
           how.topic);
  if (!member) co_return std::vector<Commitment>();
  co_await me.next_round();
  std::vector<Payload> heard = hear_announcements(me, how.senders, how.topic);
  std::vector<Commitment> commitments;
  bool settled = false;
  if (heard.size() > 1) {
    commitments = read_commitments(me, stage, heard, prepared);
    settled = co_await heard_alike(me, tools, stage, commitments);
  }
  if (!settled) {
    heard = co_await agree_on_announcements(me, tools, stage.quorum, how.topic, heard);
    commitments = read_commitments(me, stage, heard, prepared);
  }

  if (stage.domain == Domain::bits) co_await test_bits(me, stage, crew, rest, commitments);
  for (Commitment& commitment : commitments) {
    if (!crew.has(me.id())) commitment.wires.clear();
  }
  co_return commitments;
}

Round commit_prepared_rounds(const Blocks& tools, const Committee& committee, std::size_t owners,
                             Domain domain) {
  return 1 + broadcast_rounds(tools, committee) +
         (owners > 1 ? 2 + tools.ba_rounds(committee) : 0) +
         (domain == Domain::bits ? 2 * opening_rounds : 0);
}

}  // namespace qmpc
