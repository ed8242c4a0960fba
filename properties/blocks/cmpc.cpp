// The views and outputs of CMPC and ACMPC, and the decoder that they share.

#include "impl/runtime/algebra/berlekamp_welch.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

Finding cmpc_views(const Effort& effort) {
  Example e{.subject = "cmpc", .circuit = three_gates()};
  e.circuit.gates.back() = gates::multiply(WireId(2), WireId(0));
  return ViewCheck(Evidence::exact, effort)
      .against(e, every_adversary())
      .against(Family{.subject = "cmpc", .max_q = 4, .max_gates = 2}, 10)
      .rejects(e, flaws::degree_too_low())
      .done();
}

Finding acmpc_views(const Effort& effort) {
  Example e = async_example("cmpc", 5);
  e.circuit = three_gates();
  // From f = 2 on, the degree of a product is more than f + 1. The seed decides the corrupt seats.
  Example two = async_example("cmpc", 9);
  two.corrupt = {4, 7};
  return ViewCheck(Evidence::exact, effort)
      .against(e, async_adversaries(effort, {"wrong-product", "starve-child"}))
      .against(async_family("cmpc", 5, 5, 3), 2)
      .against(two, {"random"})
      .rejects(e, flaws::zero_masks())
      .done();
}

// The exact method follows neither a product of products nor an adversary that branches.
Finding cmpc_samples(const Effort& effort) {
  const Example e{.subject = "cmpc", .prime = 5, .circuit = three_gates()};
  return ViewCheck(Evidence::sampled, effort)
      .against(e, {"reactive"})
      .rejects(e, flaws::degree_too_low())
      .done();
}

// Three sharings at once, with this many wrong seats beyond the radius and some missing. Says
// whether the decoder gave just the secrets and the wrong seats.
bool decodes(Stream& stream, std::size_t beyond) {
  const Field field(17);
  const std::size_t degree = stream.below(4);
  const std::size_t present = degree + 1 + stream.below(8);
  const std::size_t errors = std::min(present, (present - degree - 1) / 2 + beyond);
  const Roster order =
      some_parties(present + stream.below(3), present, Stream(stream.word(), "seats"));
  SharesBySeat shares(present + 2);
  DecodedBatch due{{}, std::vector<bool>(shares.size())};
  SeededTape tape(field, Stream(stream.word(), "tape"));
  for (std::size_t k = 0; k < 3; ++k) {
    const Polynomial polynomial =
        random_polynomial(due.secrets.emplace_back(stream.element(field)), degree, tape);
    for (std::size_t i = 0; i < present; ++i) {
      const std::size_t seat = order[i].value() - 1;
      const Element error =
          i < errors ? Element{stream.below(2) * (1 + stream.below(16))} : Element{};
      if (error != Element{}) due.wrong[seat] = true;
      if (!shares[seat]) shares[seat].emplace();
      shares[seat]->push_back(
          {field.add(evaluate(field, polynomial, point_of(SeatId(seat))), error)});
    }
  }
  const auto decoded = decode_batch(field, shares, 3, degree);
  return decoded && decoded->secrets == due.secrets && decoded->wrong == due.wrong;
}

// Every word of five points over F_7, with erasures: the decoder gives the polynomial within the
// radius, and nothing if there is none. It does the same behind a word that has made it guess
// again.
bool decodes_every_word(std::size_t degree) {
  const Field field(7);
  std::vector<std::pair<Element, std::vector<Share>>> codewords;
  for (std::uint64_t code = 0; code < std::array{7U, 49U, 343U}.at(degree); ++code) {
    const Polynomial p{{code % 7}, {code / 7 % 7}, {code / 49}};
    codewords.emplace_back(p[0], shares_of(field, p, Points::of_seats(field, 5)));
  }
  for (std::uint64_t code = 0; code < 1U << 15U; ++code) {
    SharesBySeat word(5);
    SharesBySeat behind(5);
    std::size_t present = 0;
    for (std::size_t s = 0; s < 5; ++s) {
      const Share share{{code >> (3 * s) & 7U}};
      if (share.value.residue == 7) continue;
      word[s] = {share};
      behind[s] = {Share{{present++ == 0 ? 1U : 0U}}, share};
    }
    Values nearest;
    for (const auto& [secret, shares] : codewords) {
      std::size_t errors = 0;
      for (std::size_t s = 0; s < 5; ++s)
        errors += word[s] && word[s]->front().value != shares[s].value ? 1U : 0U;
      if (2 * errors + degree < present) nearest = {secret};
    }
    if (decode_batch(field, word, 1, degree).value_or(DecodedBatch{}).secrets != nearest)
      return false;
    if (!nearest.empty()) nearest.insert(nearest.begin(), Element{});
    if (present >= degree + 3 &&
        decode_batch(field, behind, 2, degree).value_or(DecodedBatch{}).secrets != nearest)
      return false;
  }
  return true;
}

Finding decoder(const Effort& effort) {
  Finding finding{Evidence::sampled, true, {}, effort.trials(3000)};
  Stream stream(effort.seed, "words");
  for (std::size_t k = 0; k < finding.trials; ++k)
    finding.require(decodes(stream, 0), "a word within the radius was misread");
  for (std::size_t degree = 0; degree <= 2; ++degree)
    finding.require(decodes_every_word(degree), "a word over F_7 was misread");
  finding.conclude(
      "all words of up to 5 points over F_7, and batches of degree up to 3 with errors and "
      "erasures; " +
      zero_failure_bound(finding.trials));
  finding.controls.push_back(
      {"one error more",
       std::ranges::any_of(std::array<int, 500>{}, [&](int) { return !decodes(stream, 1); })});
  return finding;
}

}  // namespace

const Check cmpc_views_check = testable(
    {"cmpc-views", cmpc_views},
    {Judge::exact_views, {{.subject = "cmpc", .max_q = 4, .max_gates = 3}}, {"degree-too-low"}});
const Check cmpc_samples_check = testable(
    {"cmpc-samples", cmpc_samples},
    {Judge::sampled_views, {{.subject = "cmpc", .max_q = 4, .max_gates = 2}}, {"degree-too-low"}});
const Check decoder_check{"decoder", decoder};
const Check cmpc_outputs_check = outputs_of("cmpc-outputs", {"cmpc", 4, 9}, 400);
const Check acmpc_views_check =
    testable({"acmpc-views", acmpc_views},
             {Judge::exact_views, {async_family("cmpc", 5, 5, 3)}, {"zero-masks"}});
const Check async_cmpc_outputs_check = async_outputs("async-cmpc-outputs", "cmpc", 5, 150);

}  // namespace qmpc
