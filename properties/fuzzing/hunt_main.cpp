// libFuzzer's entry points for `./check hunt`. An input is a target, a recipe and rules. A find is
// saved as a scenario in the folder QMPC_FINDS.

#include <iostream>

#include <fmt/format.h>

#include "properties/fuzzing/targets.hpp"
#include "runs/formats/files.hpp"
#include "runs/formats/scenario_file.hpp"
#include "runs/trials/subjects.hpp"

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" void __sanitizer_set_death_callback(void (*callback)());

namespace {

std::optional<qmpc::Scenario> running;

void save(const std::string& text) {
  const char* const folder = std::getenv("QMPC_FINDS");
  const std::string path = fmt::format("{}/hunt-{:016x}.json", folder == nullptr ? "." : folder,
                                       std::hash<std::string>()(text));
  qmpc::write_file(path, text);
  std::cerr << "to repeat the find: ./run replay " << path << '\n';
}

// Each target gets a share of the inputs between an equal one and that of the generated attacks.
const qmpc::Family& family_for(std::uint8_t byte) {
  const auto& targets = qmpc::all_targets();
  if (byte < targets.size()) return targets[byte].family;
  std::size_t rest = byte * std::size_t{10000} / 256;
  const auto found = std::ranges::find_if(
      targets, [&](const auto& t) { return std::exchange(rest, rest - t.share) < t.share; });
  return (found == targets.end() ? targets.front() : *found).family;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  __sanitizer_set_death_callback([] {
    if (running) save(qmpc::scenario_to_text(*running));
  });
  return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  if (size == 0) return -1;
  running = qmpc::scenario_from_bytes(family_for(*bytes), std::span(bytes, size).subspan(1));
  std::vector<std::string> faults;
  try {
    faults = qmpc::check(*running).faults;
  } catch (const std::exception& error) {
    faults = {error.what()};
  }
  if (faults.empty()) return 0;
  std::cerr << running->subject << ": " << faults.front() << '\n';
  save(qmpc::record(*std::exchange(running, std::nullopt)));
  std::abort();
}
