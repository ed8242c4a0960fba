#include "library/harness/checked_blocks.hpp"

#include <fmt/format.h>

namespace qmpc::test {
namespace {

// The block bears under 1/fraction of corrupt members.
void require_bearable(const char* block, const Committee& c, std::size_t fraction) {
  if (fraction * c.f >= c.size)
    throw InputError(fmt::format("{} needs {}f < n, and here f = {} and n = {}; set `tolerated`",
                                 block, fraction, c.f, c.size));
}

void require_points(const char* block, const Field& field, const Committee& c) {
  if (field.prime() <= c.size)
    throw InputError(
        fmt::format("{} among {} needs a larger prime than {}", block, c.size, field.prime()));
}

void require_count(const char* what, std::size_t given, std::size_t due) {
  if (given != due) throw InputError(fmt::format("{}: {} are due, and not {}", what, due, given));
}

void require_inputs(const Circuit* circuit, std::size_t wires) {
  if (circuit == nullptr) throw InputError("the computation has no circuit");
  validate(*circuit);
  require_count("input wires of the circuit", circuit->input_wires(), wires);
}

}  // namespace

Task<std::vector<Payload>> CheckedBlocks::ba(Seat& me, const Committee& committee,
                                             std::vector<Payload> inputs) {
  if (has_real_ba()) require_bearable("agreement", committee, 3);
  return inner_->ba(me, committee, std::move(inputs));
}

Task<Dealt> CheckedBlocks::vss_share(Seat& me, const Sharing& sharing,
                                     const std::vector<Bivariate>& mine) {
  require_bearable("VSS", sharing.committee, 3);
  require_points("VSS", me.field(), sharing.committee);
  const auto own = std::ranges::find(sharing.dealers, me.id(), &Dealer::seat);
  require_count("polynomials for vss_share", mine.size(),
                own == sharing.dealers.end() ? 0 : own->secrets);
  const std::size_t width = sharing.committee.f + 1;
  for (const Bivariate& s : mine) {
    if (s.coefficients().size() != width * width)
      throw InputError(fmt::format("vss_share takes polynomials of degree f = {}", width - 1));
  }
  return inner_->vss_share(me, sharing, mine);
}

Task<std::vector<Share>> CheckedBlocks::cmpc_begin(Seat& me, const Computation& computation,
                                                   const std::vector<Share>& mine) {
  require_bearable("CMPC", computation.committee, 3);
  require_points("CMPC", me.field(), computation.committee);
  std::size_t wires = 0;
  std::size_t held = 0;
  for (const CmpcInput& input : computation.inputs) {
    wires += input.wires;
    if (!input.holders.contains(me.id())) continue;
    if (held > 0) throw InputError("no seat may hold two inputs of CMPC; give one more wires");
    held = input.wires;
  }
  require_count("shares for cmpc", mine.size(), held);
  if (computation.committee.contains(me.id())) require_inputs(computation.circuit, wires);
  return inner_->cmpc_begin(me, computation, mine);
}

AsyncBroadcast& CheckedAsyncBlocks::broadcast(const Channel& me, const Committee& committee,
                                              SeatId sender, const Topic& topic) {
  if (!ideal_->contains(Ideal::ba)) require_bearable("reliable broadcast", committee, 3);
  return inner_->broadcast(me, committee, sender, topic);
}

AsyncAgreement& CheckedAsyncBlocks::aba(const Channel& me, const Committee& committee) {
  const bool real = !ideal_->contains(Ideal::ba);
  require_bearable("ABA", committee, real ? 4 : 3);
  if (real && !ideal_->contains(Ideal::coin)) require_points("ABA's coin", me.field(), committee);
  return inner_->aba(me, committee);
}

Future<bool>& CheckedAsyncBlocks::coin(const Channel& me, const Committee& committee) {
  const bool shares = !ideal_->contains(Ideal::coin);
  require_bearable(shares ? "the real coin" : "the ideal coin", committee, shares ? 4 : 2);
  if (shares) require_points("the real coin", me.field(), committee);
  return inner_->coin(me, committee);
}

AsyncSharing& CheckedAsyncBlocks::avss(const Channel& me, const Committee& committee,
                                       const Dealer& dealer) {
  require_bearable("AVSS", committee, ideal_->contains(Ideal::vss) ? 3 : 4);
  require_points("AVSS", me.field(), committee);
  return inner_->avss(me, committee, dealer);
}

AsyncComputation& CheckedAsyncBlocks::acmpc(const Channel& me, const AsyncTask& task) {
  require_bearable("ACMPC", task.committee, 4);
  require_points("ACMPC", me.field(), task.committee);
  std::size_t wires = 0;
  for (const AsyncInput& input : task.inputs)
    wires += input.wires * (input.degree ? 1 : input.holders.count);
  require_inputs(&task.shape, wires);
  return inner_->acmpc(me, task);
}

Future<std::vector<Share>>& CheckedAsyncBlocks::gen_rand(const Channel& me,
                                                         const Committee& committee,
                                                         std::size_t count) {
  require_bearable("Gen-Rand", committee, 4);
  require_points("Gen-Rand", me.field(), committee);
  return inner_->gen_rand(me, committee, count);
}

}  // namespace qmpc::test
