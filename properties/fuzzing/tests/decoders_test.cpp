#include "properties/fuzzing/decoders.hpp"

#include "properties/engine/tests/support.hpp"

namespace qmpc {
namespace {

std::string mutated(std::string bytes, Stream& stream) {
  constexpr std::string_view special = "0123456789 \n\r\t,;.\"-xE+[]{}:\xFF";
  for (std::size_t edits = 1 + stream.below(3); edits > 0 && !bytes.empty(); --edits) {
    const std::size_t at = stream.below(bytes.size());
    const std::size_t how = stream.below(5);
    if (how == 0) bytes[at] = static_cast<char>(stream.word());
    if (how == 1) bytes[at] = special[stream.below(special.size())];
    if (how == 2) bytes.insert(at, 1 + stream.below(2) * 12, special[stream.below(special.size())]);
    if (how == 3) bytes.erase(at, 1 + stream.below(8));
    if (how == 4) bytes.insert(at, bytes.substr(stream.below(bytes.size()), 12));
  }
  return bytes;
}

class Decoders : public testing::TestWithParam<std::size_t> {};

INSTANTIATE_TEST_SUITE_P(All, Decoders, testing::Range<std::size_t>(0, decoder_names.size()));

TEST_P(Decoders, TakeOrCleanlyRefuseDamagedSamples) {
  const auto decoder = static_cast<Decoder>(GetParam());
  const std::vector<std::string> samples = samples_for(decoder);
  for (const std::string& sample : samples) ASSERT_TRUE(feed(decoder, sample)) << sample;
  Stream stream(1, "decoders");
  const std::size_t trials = 5000 * depth_factor();
  std::size_t taken = 0;
  for (std::size_t trial = 0; trial < trials; ++trial)
    taken += feed(decoder, mutated(samples[trial % samples.size()], stream)) ? 1U : 0U;
  EXPECT_GT(taken, trials / 200);
  EXPECT_LT(taken, trials - trials / 10);
}

}  // namespace
}  // namespace qmpc
