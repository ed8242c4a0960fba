#include "library/harness/options.hpp"

#include <filesystem>

#include "cli/common/arguments.hpp"
#include "cli/common/report.hpp"

namespace qmpc::test {

Options Options::from(const std::string& program, std::vector<std::string> arguments) {
  Options o;
  o.program = program;
  const char* const more = std::getenv("QMPC_OPTIONS");
  if (arguments.empty() && more == nullptr) return o;
  if (more != nullptr) {
    const std::vector<std::string> words = CLI::detail::split_up(more);
    arguments.insert(arguments.begin(), words.begin(), words.end());
  }

  CLI::App app("Properties of protocols, under the adversaries of qmpc", program);
  app.option_defaults()->take_last();
  app.add_option("id", o.only, "Run the tests whose names have one of these words, or patterns")
      ->take_all();
  cli::add_test_options(app, o, "every property has one-seat-more");
  app.get_option("--trials")->description("For each property (default: its own)");
  app.get_option("--quorum-size")
      ->description("The same as -n, since all parties form one committee");
  app.get_option("--gates")->description("Has no effect here");
  cli::add_number(app, "--seed", o.seed, "Fixes all randomness (default: 1)");
  app.add_flag("--json", o.json, "Print one JSON object");
  auto* const replay = app.add_option("--replay", o.replay, "Only repeat this saved failure");
  app.add_flag("--shrink", o.shrink, "Make that failure smaller, save it, and run that")
      ->needs(replay);
  app.option_defaults()->take_all();
  cli::add_explanations(app, o);
  for (const char* name : {"--trace", "--html"}) app.get_option(name)->needs(replay);
  for (const char* name :
       {"id", "--trials", "--seconds", "--parties", "--quorum-size", "--network", "--control"})
    app.get_option(name)->excludes(replay);
  cli::refuse_empty_values(app);
  app.footer(
      "GoogleTest's own options work too. QMPC_OPTIONS may hold any of the above, as for CTest.\n"
      "Exit status: 0 if all hold, 1 if one failed, 2 for bad usage or input.");
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    o.help = app.help();
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  o.test.validate();
  o.refuse_idle_filters();
  if (o.parties && o.quorum_size && o.parties != o.quorum_size)
    throw InputError("all parties form one committee, so --quorum-size must equal -n");
  if (o.quorum_size) o.parties = o.quorum_size;
  return o;
}

std::string Options::replay_command(const std::string& path) const {
  // CTest names the program in full, and runs it in another folder than the user's.
  const bool near = !program.empty() && !program.starts_with('/');
  const std::string words =
      fmt::format("--replay {} --trace",
                  cli::quoted_path(near ? path : std::filesystem::absolute(path).string()));
  return program.empty()
             ? fmt::format("run this test with QMPC_OPTIONS={}", cli::quoted_path(words))
             : cli::quoted_path(program) + " " + words;
}

}  // namespace qmpc::test
