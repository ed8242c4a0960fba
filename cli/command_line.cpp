#include "cli/command_line.hpp"

#include <algorithm>
#include <charconv>
#include <ostream>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "spec/error.hpp"

namespace qmpc::cli {
namespace {

// CLI11 alone would wrap a negative number round, and read a leading zero as octal.
CLI::Validator whole_number() {
  const auto normalise = [](std::string& text) {
    const bool hex = text.starts_with("0x");
    const std::string_view digits = std::string_view(text).substr(hex ? 2 : 0);
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, hex ? 16 : 10);
    if (error != std::errc() || end != digits.end())
      return "'" + text + "' is not a whole number below 2^64";
    text = std::to_string(value);
    return std::string();
  };
  return {normalise, ""};
}

template <class T>
CLI::Option* add_number(CLI::App& command, const std::string& name, T& value,
                        const std::string& help) {
  return command.add_option(name, value, help)->transform(whole_number());
}

void add_population(CLI::App& command, Options& o) {
  add_number(command, "-n,--parties", o.parties, "Number of parties");
  auto* const count =
      add_number(command, "-t,--corrupt", o.corrupt, "Corrupt parties, drawn from the seed");
  add_number(command, "--corrupt-ids", o.corrupt_ids, "The corrupt parties, such as 3,8")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->excludes(count);
  command.add_option("--network", o.network, "sync or async");
}

void add_run_options(CLI::App& command, Options& o) {
  add_population(command, o);
  add_number(command, "--quorum-size", o.quorum_size,
             "Seats in a quorum (default: what `plan` gives)");
  command.add_option("--adversary", o.adversary, "See `qmpc list` (default: random if t > 0)");
  command
      .add_option("--ideal", o.ideal, "Parts played by a trusted party: quorums,ba,vss,cmpc,count")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_flag("--beyond-threshold", o.beyond_threshold, "Allow sizes outside the theorems");
}

void add_quorums_options(CLI::App& command, Options& o) {
  add_run_options(command, o);
  command.add_flag("--as-printed", o.as_printed,
                   "The paper's own sizes: one committee of all parties");
}

void add_eval(CLI::App& command, Options& o) {
  command.add_option("circuit", o.circuit, "A Bristol file, or sum, product or auction")
      ->required();
  add_run_options(command, o);
  add_number(command, "--corrupt-seats", o.corrupt_seats,
             "Corrupt seats in each ideal quorum (default: f)");
  auto* const values =
      command.add_option("--input", o.inputs, "The next input value, decimal or 0x hex")
          ->allow_extra_args(false);
  command.add_option("--inputs", o.inputs_file, "A file with the input values")->excludes(values);
  command.add_option("--gadget", o.gadget, "paper, lean or flat");
  add_number(command, "--field", o.field, "A prime below 2^62 (default: 2^61 - 1)");
  command.add_option("--bit-order", o.bit_order, "lsb or msb: the bit on a value's first wire");
  command.add_option("--save", o.save, "Write the scenario to this file, for `qmpc replay`");
}

void add_count(CLI::App& command, Options& o) {
  add_population(command, o);
  add_number(command, "--threshold", o.threshold, "tau")->required();
  add_number(command, "--flags", o.flags, "How many parties raise a flag (default: tau)");
  command.add_option("--adversary", o.adversary,
                     "A scheduler from `qmpc list` (default: random order)");
  auto* const printed =
      command.add_flag("--as-printed", o.as_printed, "The paper's own parameters");
  command.add_flag("--naive", o.naive, "The complete binary tree that Section 6 improves on")
      ->excludes(printed);
}

void add_plan(CLI::App& command, Options& o) {
  add_population(command, o);
  command.add_option("--failure", o.failure,
                     "The allowed chance of any bad quorum (default: 0.01)");
  add_number(command, "--quorum-size", o.quorum_size, "Give the failure bound of this size");
}

void add_replay(CLI::App& command, Options& o) {
  command.add_option("file", o.scenario_file, "A saved scenario")->required();
  command.add_flag("--trace", o.trace, "Print every message (to standard error with --json)");
}

void add_audit(CLI::App& command, Options& o) {
  command.add_option("--only", o.only, "Statements and errata to check, and to show in full")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_flag("--deep", o.deep, "More sizes, adversaries and trials");
}

struct Command {
  const char* name;
  const char* help;
  void (*add_options)(CLI::App&, Options&);
  bool (*run)(const Options&, const Console&);
};

constexpr std::array commands{
    Command{"eval", "Run the MPC and the ideal functionality, and compare them", add_eval, eval},
    Command{"count", "Run Thresh-Count", add_count, count},
    Command{"plan", "Find the quorum size that n and t need", add_plan, plan},
    Command{"quorums", "Run Build-Quorums", add_quorums_options, quorums},
    Command{"audit", "Check the paper's statements and errata", add_audit, audit},
    Command{"replay", "Repeat a saved scenario", add_replay, replay},
    Command{"list", "Show what can be named", [](CLI::App&, Options&) {}, list},
};

}  // namespace

int run(std::vector<std::string> arguments, std::ostream& out, std::ostream& err) {
  Options options;
  CLI::App app(
      "A checked reference implementation of Secure Multi-Party Computation in Large Networks",
      "qmpc");
  app.require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App& sub = *app.add_subcommand(command.name, command.help);
    command.add_options(sub, options);
    add_number(sub, "--seed", options.seed, "Fixes all randomness (default: 1)");
    sub.add_flag("--json", options.json, "Print one JSON object");
  }
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
    const auto* const chosen = std::ranges::find_if(
        commands, [&](const Command& c) { return app.got_subcommand(c.name); });
    if (chosen == commands.end()) throw InputError("name a subcommand; see qmpc --help");
    const bool passed = chosen->run(options, {out, err});
    if (!out.flush()) throw InputError("cannot write to standard output");
    return passed ? 0 : 1;
  } catch (const CLI::ParseError& error) {
    return app.exit(error, out, err) == 0 ? 0 : 2;
  } catch (const InputError& error) {
    err << "qmpc: " << error.what() << '\n';
  } catch (const std::bad_alloc&) {
    err << "qmpc: out of memory; try fewer parties, smaller quorums or --gadget lean\n";
  }
  return 2;
}

}  // namespace qmpc::cli
