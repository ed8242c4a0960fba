#include "impl/paper/async/input.hpp"

#include <algorithm>

namespace qmpc {
namespace {

// x^2 - x for each input x.
Circuit bit_test_circuit(std::size_t wires) {
  Circuit circuit{Domain::field, std::vector<std::size_t>(wires, 1), {}, {}};
  for (std::size_t k = 0; k < wires; ++k) {
    circuit.gates.push_back({0, -1, 0, 1, WireId(k), WireId(k)});
    circuit.outputs.push_back({WireId(wires + k)});
  }
  return circuit;
}

Task<> vote_when_done(InputVote& vote, AsyncCommitment& commitment, std::size_t wires,
                      AsyncCounter& counter, Future<Commitment>& result) {
  // Protocol 4, step 3. Upon Done, the quorum votes.
  co_await counter.done.wait();
  const bool counts = co_await vote.cast(commitment.valid.ready());
  // Protocol 4, step 4. After a yes, slow members wait for their shares. After a no, the input is
  // the default.
  if (counts) {
    result.set(co_await commitment.valid.wait());
  } else {
    result.set({false, std::vector<MaskedShare>(wires)});
  }
}

}  // namespace

AsyncCommitment::AsyncCommitment(const Channel& me, AsyncToolbox& tools, const Committee& quorum,
                                 const Dealer& owner, Domain domain, std::vector<bool> untested)
    : me_(me),
      quorum_(quorum),
      owner_(owner),
      masked_(&tools.broadcast(me.child(0), quorum, owner.seat,
                               {tag_of<MaskedInput>, owner.secrets, 1})),
      masks_(&tools.avss(me.child(1).labelled(Purpose::input_mask), quorum, owner)) {
  if (!quorum.contains(me.id())) return;
  if (domain == Domain::bits) {
    bit_test_ = bit_test_circuit(owner.secrets);
    tests_ = &tools.acmpc(me.child(2),
                          {quorum, {{quorum.members(), quorum.f, owner.secrets}}, bit_test_});
  }
  me.spawn(receive(domain, std::move(untested)));
}

void AsyncCommitment::offer(const Values& input) {
  Values masks(input.size());
  me_.tape().draw(Use::mask, masks);
  offer(input, masks);
}

void AsyncCommitment::offer(const Values& input, const Values& masks) {
  std::vector<Bivariate> polynomials;
  for (const Element r : masks) polynomials.push_back(Bivariate::hiding(r, quorum_.f, me_.tape()));
  masked_->announce(encode(MaskedInput::of(me_.field(), input, masks)));
  masks_->deal(polynomials);
}

Task<> AsyncCommitment::receive(Domain domain, std::vector<bool> untested) {
  const Payload announced = co_await masked_->delivered.wait();
  const auto masked = me_.parse<MaskedInput>(owner_.seat, announced, [&](const MaskedInput& m) {
    return m.values.size() == owner_.secrets;
  });
  if (!masked) co_return;
  const Rows rows = co_await masks_->rows.wait();
  Commitment commitment{true, {}};
  std::vector<Share> shares;
  shares.reserve(owner_.secrets);
  for (std::size_t k = 0; k < owner_.secrets; ++k)
    shares.push_back(
        commitment.wires.emplace_back(masked->values[k], rows.share(k)).unmasked(me_.field()));
  if (domain == Domain::bits) {
    for (std::size_t k = 0; k < untested.size(); ++k) {
      if (untested[k]) shares[k] = {};
    }
    tests_->provide(shares);
    const Values tests = co_await tests_->compute(bit_test_);
    if (tests != Values(tests.size())) {
      me_.blame(owner_.seat, Offence::non_bit);
      co_return;
    }
  }
  valid.set(std::move(commitment));
}

// The bits are no secret. Opening them all spares a check that each is a bit.
InputVote::InputVote(const Channel& me, AsyncToolbox& tools, const Committee& quorum,
                     std::size_t may_omit)
    : all_bits_{Domain::field, std::vector<std::size_t>(quorum.size, 1), {}, {}} {
  for (std::size_t s = 0; s < quorum.size; ++s) all_bits_.outputs.push_back({WireId(s)});
  votes_ = &tools.acmpc(me.for_coin(),
                        {quorum, {{quorum.members(), std::nullopt, 1, may_omit}}, all_bits_});
}

Task<bool> InputVote::cast(bool bit) {
  votes_->provide({Share{{bit ? 1U : 0U}}});
  const Values bits = co_await votes_->compute(all_bits_);
  co_return static_cast<std::size_t>(std::ranges::count(bits, Element{1})) >=
      threshold::five_eighths(bits.size());
}

void wait_for_input(const Channel& me, AsyncToolbox& tools, const Committee& quorum,
                    AsyncCommitment& commitment, std::size_t wires, AsyncCounter& counter,
                    Future<Commitment>& result) {
  // Protocol 4, step 1. Thresh-Count is running as `counter`, with the flag down.
  // Protocol 4, step 2. A valid input raises the flag, even after the vote.
  commitment.valid.then([&counter] { counter.raise(); });
  me.spawn(vote_when_done(me.make<InputVote>(me, tools, quorum, quorum.f), commitment, wires,
                          counter, result));
}

}  // namespace qmpc
