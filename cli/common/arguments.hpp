#pragma once

#include <CLI/CLI.hpp>

#include "cli/common/shared_options.hpp"
#include "runs/words.hpp"

// The options that the command and a user's test program have in common.
namespace qmpc::cli {

// CLI11 alone would wrap a negative number round, and read a leading zero as octal.
inline CLI::Validator whole_number(const char* range = "below 2^64") {
  const auto normalise = [range](std::string& text) {
    const bool hex = text.starts_with("0x");
    const auto value = integer_in<std::uint64_t>(text.substr(hex ? 2 : 0), hex ? 16 : 10);
    if (!value) return fmt::format("{} is not a whole number {}", excerpt(text), range);
    text = std::to_string(*value);
    return std::string();
  };
  return {normalise, ""};
}

template <class T>
CLI::Option* add_number(CLI::App& command, const std::string& name, T& value,
                        const std::string& help) {
  return command.add_option(name, value, help)->transform(whole_number());
}

template <class T>
CLI::Option* add_list(CLI::App& command, const std::string& name, std::vector<T>& values,
                      const std::string& help) {
  auto* const option =
      command.add_option(name, values, help)->delimiter(',')->allow_extra_args(false);
  return std::is_integral_v<T> ? option->transform(whole_number()) : option;
}

inline void add_explanations(CLI::App& command, Display& o) {
  command.add_flag("--trace", o.trace, "Print the messages (to standard error with --json)");
  command.add_option("--html", o.html, "Draw the run as a sequence diagram, on one page");
  add_list(command, "--party", o.traced_parties, "Only the messages from or to these parties");
  add_list(command, "--instance", o.traced_instances, "Only those of these, such as gate:3,output");
  command.add_flag("--marked", o.only_marked, "Only what the adversary did, and the decisions");
  command.add_flag("--whole", o.whole_messages, "Do not shorten long messages");
}

void add_test_options(CLI::App& command, auto& o, const std::string& where_controls_are) {
  add_number(command, "--trials", o.test.trials, "For each property (default: 100)");
  command.add_option("--seconds", o.test.seconds,
                     "For each property; with --trials, whichever ends first");
  add_number(command, "-n,--parties", o.parties, "Number of parties");
  add_number(command, "--quorum-size", o.quorum_size, "Seats in a quorum");
  add_number(command, "--gates", o.test.gates, "Gates in a circuit");
  command.add_option("--network", o.network, "sync or async");
  command.add_option("--control", o.test.control,
                     "Run against this broken variant; " + where_controls_are);
  command.add_option("--failures", o.failures,
                     "Where failures are saved, and looked for (default: qmpc-failures)");
  command.add_option("--junit", o.test.junit, "Also write the results as JUnit XML");
}

// CLI11 would read an empty word as 0, or as an option that was left out.
inline void refuse_empty_values(CLI::App& command) {
  for (CLI::Option* option : command.get_options()) {
    if (option->get_expected_min() > 0)
      option->check(
          [](const std::string& text) { return text.empty() ? "its value is empty" : ""; });
  }
}

}  // namespace qmpc::cli
