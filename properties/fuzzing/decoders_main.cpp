// libFuzzer's entry points. QMPC_DECODER names the decoder, and QMPC_CORPUS gets its samples.
#include <cstdlib>

#include "properties/fuzzing/decoders.hpp"
#include "runs/formats/files.hpp"

namespace {

qmpc::Decoder chosen_decoder() {
  const char* const name = std::getenv("QMPC_DECODER");
  return qmpc::named<qmpc::Decoder>(name == nullptr ? "" : name, qmpc::decoder_names, "decoder");
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* const corpus = std::getenv("QMPC_CORPUS");
  if (corpus == nullptr) return 0;
  std::size_t number = 0;
  for (const std::string& sample : qmpc::samples_for(chosen_decoder()))
    qmpc::write_file(fmt::format("{}/sample-{}", corpus, ++number), sample);
  return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  static const qmpc::Decoder decoder = chosen_decoder();
  qmpc::feed(decoder, {bytes, size});
  return 0;
}
