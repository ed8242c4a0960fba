#include <algorithm>
#include <cmath>
#include <ostream>

#include "cli/commands.hpp"
#include "cli/common/arguments.hpp"
#include "impl/runtime/simulator/gather.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

void add_failure(CLI::App& command, Options& o) {
  const auto power_of_two = [](std::string& text) {
    if (!text.starts_with("2^")) return std::string();
    const auto exponent = integer_in<int>(text.substr(2));
    if (!exponent || *exponent < -1000)
      return excerpt(text) + " is not a power from 2^-1000 to 2^-1";
    text = fmt::format("{:a}", std::ldexp(1.0, *exponent));
    return std::string();
  };
  command
      .add_option("--failure", o.failure,
                  "The allowed chance of a bad quorum, and of a failed Build-Quorums, such as "
                  "2^-40 (default: 0.01)")
      ->transform(CLI::Validator(power_of_two, ""));
}

void add_quorum_count(CLI::App& command, Options& o) {
  add_number(command, "--quorums", o.quorums,
             "How many disjoint quorums (default: as many as fit)");
}

void add_population(CLI::App& command, Options& o) {
  add_number(command, "-n,--parties", o.parties, "Number of parties");
  auto* const count =
      add_number(command, "-t,--corrupt", o.corrupt, "Corrupt parties, drawn from the seed");
  add_list(command, "--corrupt-ids", o.corrupt_ids, "The corrupt parties, such as 3,8")
      ->excludes(count);
  command.add_option("--network", o.network, "sync or async");
}

void add_run_options(CLI::App& command, Options& o) {
  add_population(command, o);
  add_number(command, "--quorum-size", o.quorum_size,
             "Seats in a quorum (default: what `plan` gives)");
  add_failure(command, o);
  command.add_option("--adversary", o.adversary, "See `qmpc list` (default: random if t > 0)");
  add_list(command, "--ideal", o.ideal,
           "Parts played by a trusted party: quorums,ba,vss,cmpc,count,coin");
  command.add_option("--sizes", o.sizes,
                     "Of Build-Quorums: certified (default), scaled or printed");
  command.add_flag("--beyond-threshold", o.beyond_threshold, "Allow sizes outside the theorems");
}

void add_quorums_options(CLI::App& command, Options& o) {
  add_run_options(command, o);
  command.add_flag("--as-printed", o.as_printed, "The same as --sizes printed")
      ->excludes("--sizes");
}

void add_force(CLI::App& command, Options& o) {
  command.add_flag("--force", o.force, "Start a run that is not expected to fit into memory");
}

void add_eval(CLI::App& command, Options& o) {
  command.add_option("circuit", o.circuit,
                     "A Bristol file, or sum, product, auction or double-auction");
  command.add_option("--protocol", o.subject,
                     "Run one protocol by itself, such as vss-share; see `qmpc list`");
  add_run_options(command, o);
  add_number(command, "--corrupt-seats", o.corrupt_seats,
             "Corrupt seats in each ideal quorum (default: f)");
  auto* const values =
      command
          .add_option("--input", o.inputs, "The next input value, decimal or 0x hex, or NAME=VALUE")
          ->allow_extra_args(false);
  command
      .add_option("--inputs", o.input_files,
                  "A file with one value a line, party and value columns, or JSON; may be repeated")
      ->allow_extra_args(false)
      ->excludes(values);
  command.add_option("--circuit-info", o.circuit_info,
                     "The JSON of circom-2-arithc, Summon or boolify, with names and constants");
  command.add_option("--gadget", o.gadget,
                     "paper, lean, flat, committee, random-committee or disjoint");
  add_quorum_count(command, o);
  command.add_option("--cmpc", o.cmpc,
                     "bgw, or linear, which goes beyond the paper (default: bgw)");
  command.add_option(
      "--schedule", o.schedule,
      "printed: Protocol 1 step by step; or pipelined, with masks made ahead (default)");
  command.add_option("--field", o.field, "A prime below 2^62 (default: 2^61 - 1)")
      ->transform(whole_number("below 2^62, which is the limit on the size of the field"));
  command.add_option("--bit-order", o.bit_order, "lsb or msb: the bit on a value's first wire");
  add_number(command, "--group", o.group,
             "Instances to simulate at a time; 0 for all (default: by size)");
  add_number(command, "--width", o.width,
             "Compute an arithmetic circuit on integers of 1 to 64 bits");
  command.add_flag("--signed", o.is_signed, "Values may be negative");
  add_list(command, "--owners", o.owners, "The party that owns each input value, such as 1,1,2,2");
  add_list(command, "--reveal-to", o.reveal_to,
           "For each output value the party that alone learns it, or all");
  add_force(command, o);
  command.add_option("--save", o.save, "Write the scenario to this file, for `qmpc replay`");
  add_explanations(command, o);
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
  auto* const circuit = command.add_option("circuit,--circuit", o.circuit,
                                           "The circuit whose cost to predict (default: sum)");
  auto* const gates =
      add_number(command, "-m,--gates", o.plan.gates, "Or so many multiplications, wired at random")
          ->excludes(circuit);
  add_number(command, "-d,--depth", o.plan.depth,
             "Their layers (default: 4, or as many as hold 2n each)")
      ->needs(gates);
  command.add_option("--circuit-info", o.circuit_info, "As for eval");
  add_number(command, "--width", o.width, "As for eval, with a circuit file");
  command.add_option("--cmpc", o.cmpc, "As for eval");
  add_population(command, o);
  command.add_option("--corrupt-share", o.plan.corrupt_share, "Or t/n, such as 0.1")
      ->excludes("--corrupt", "--corrupt-ids");
  add_failure(command, o);
  add_number(command, "--quorum-size", o.quorum_size, "Give the failure bound of this size");
  add_quorum_count(command, o);
  command.add_option("--rtt", o.plan.link.rtt_milliseconds,
                     "A round trip, in milliseconds (default: 100)");
  command.add_option("--bandwidth", o.plan.link.megabits,
                     "What a party can send, in Mbit/s (default: 100)");
  add_number(command, "--committees", o.plan.committees,
             "Only size so many random committees, for any protocol");
  command.add_option("--bad-from", o.plan.bad_from,
                     "Only size committees that are bad from this share on, such as 1/2");
}

void add_sweep(CLI::App& command, Options& o) {
  Options::Sweep& s = o.sweep;
  command.add_option("circuit,--circuit", s.circuit,
                     "layered (the default), random, sum or product");
  add_list(command, "-n,--parties", s.parties, "Numbers of parties (default: 16 to 2^30)");
  auto* const gates = add_list(command, "-m,--gates", s.gates, "Numbers of gates");
  add_list(command, "--gates-per-party", s.gates_per_party, "Or values of m/n (default: 1)")
      ->excludes(gates);
  add_list(command, "-d,--depth", s.depths, "Depths (default: 4, or as m needs)");
  add_list(command, "--gadget", s.gadgets, "Seatings (default: paper,lean,flat)");
  add_list(command, "--cmpc", s.cmpcs, "bgw or linear (default: bgw; both for --crossover)");
  add_list(command, "--network", s.networks,
           "Networks (default: sync,async, as far as they apply)");
  auto* const count = add_number(command, "-t,--corrupt", o.corrupt, "Corrupt parties");
  command.add_option("--corrupt-share", s.corrupt_share, "Or t/n, such as 0.1")->excludes(count);
  add_number(command, "--quorum-size", o.quorum_size,
             "Seats in a quorum (default: what `plan` gives)");
  command.add_option("--adversary", o.adversary, "See `qmpc list` (default: random if t > 0)");
  add_list(command, "--ideal", o.ideal, "Parts played by a trusted party, besides the quorums");
  add_failure(command, o);
  add_quorum_count(command, o);
  command.add_flag("--build-quorums", s.build_quorums, "Measure the real Build-Quorums too");
  command.add_flag("--beyond-threshold", o.beyond_threshold, "Allow sizes outside the theorems");
  command.add_option("--budget", s.budget,
                     "Run a point if it should take at most so many seconds (default: 2)");
  auto* const crossover =
      command.add_flag("--crossover", s.crossover, "Give the n from which quorums beat a baseline");
  add_list(command, "--baseline", s.baselines,
           "best (default; of those that cannot fail), flat-bgw, flat-linear, everybody, "
           "committee, committee-busiest, "
           "random-committee, best-overall or all")
      ->needs(crossover);
}

void add_replay(CLI::App& command, Options& o) {
  command.add_option("file", o.scenario_file, "A saved scenario")->required();
  add_force(command, o);
  add_explanations(command, o);
  auto* const shrink =
      command.add_flag("--shrink", o.shrink, "Make a failure smaller, save it, and run that");
  command.add_option("--save", o.save, "Where to save it (default: beside the file)")
      ->needs(shrink);
  command.add_flag("--model", o.on_model,
                   "Hold each honest seat to the model that is proved in Coq");
}

void add_audit(CLI::App& command, Options& o) {
  add_list(command, "--only", o.only, "Statements, errata and checks to run, and to show in full");
  command.add_flag("--deep", o.deep, "More sizes, adversaries and trials");
  command.add_flag("--hurried", o.hurried, "Do not shrink failures, and skip the slow controls");
  command.add_flag("--no-proofs", o.no_proofs,
                   "Leave out the Coq proofs, and the replay on their model");
  command.add_option("--html", o.html, "Also write the report as one page; needs gnuplot");
  command.add_option("--failures", o.failures,
                     "Where failed checks save their scenarios (default: qmpc-failures)");
}

void add_test(CLI::App& command, Options& o) {
  command.add_option("id", o.only,
                     "Checks, statements or patterns (default: all with a generator)");
  add_test_options(command, o, "see `qmpc show ID`");
}

void add_show(CLI::App& command, Options& o) {
  command.add_option("id", o.only, "A statement, a protocol, an erratum or a check")
      ->required()
      ->expected(1);
}

std::set<std::string> given_to(const CLI::App& command) {
  std::set<std::string> names;
  for (const CLI::Option* option : command.parse_order()) names.insert(option->get_name());
  return names;
}

struct Command {
  const char* name;
  const char* help;
  const char* examples;
  void (*add_options)(CLI::App&, Options&);
  bool (*run)(const Options&, const Console&);
};

constexpr std::array commands{
    Command{
        "eval", "Run the MPC and the ideal functionality, and compare them",
        "  qmpc eval auction --input 17 --input 200 --input 90 --input 150 --gadget lean\n"
        "  qmpc eval product -n 16 -t 2 --gadget lean --adversary wrong-product\n"
        "  qmpc eval --protocol vss-share -n 4 --corrupt-ids 1 --adversary bad-dealer --trace\n",
        add_eval, eval},
    Command{"count", "Run Thresh-Count", "  qmpc count -n 2048 --threshold 1232\n", add_count,
            count},
    Command{
        "plan", "Size the quorums, and rank the designs for a circuit",
        "  qmpc plan product -n 1024 -t 102\n"
        "  qmpc plan -n 100000 -t 10000 --failure 2^-40 --gates 1000000 --depth 50 --bandwidth 10\n"
        "  qmpc plan -n 4000 -t 1333 --committees 16 --bad-from 1/2 --quorum-size 250\n",
        add_plan, plan},
    Command{"quorums", "Run Build-Quorums", "  qmpc quorums -n 64 -t 3\n", add_quorums_options,
            quorums},
    Command{"audit", "Check the paper's statements and errata",
            "  qmpc audit --html audit.html\n  qmpc audit --only lemma-3,receive-rule\n", add_audit,
            audit},
    Command{"test", "Run properties at your own sizes, and shrink what fails",
            "  qmpc test vss-outputs --quorum-size 10 --trials 10000\n"
            "  qmpc test vss-views --control degree-too-low\n",
            add_test, test},
    Command{"show", "Tell what checks a statement, and where its code is",
            "  qmpc show lemma-3\n  qmpc show protocol-2\n", add_show, show},
    Command{"replay", "Repeat a saved scenario",
            "  qmpc eval sum -n 4 -t 1 --save run.json\n  qmpc replay run.json --trace --party 2 "
            "--instance gate:1\n",
            add_replay, replay},
    Command{"sweep", "Measure and predict cost against n, m and depth, as CSV",
            "  qmpc sweep -n 16,64 --gates-per-party 1,4 --gadget lean\n  qmpc sweep product "
            "--crossover\n",
            add_sweep, sweep},
    Command{"list", "Show what can be named", "  qmpc list --json\n", [](CLI::App&, Options&) {},
            list},
};

}  // namespace

void Console::note(const std::string& text) const {
  err << "qmpc: note: " << printable(text) << '\n';
}

void Console::ignore(const Options& options, std::initializer_list<const char*> names,
                     std::string_view why) const {
  for (const char* name : names) {
    if (options.given.contains(name)) note(no_effect(name, why));
  }
}

Cluster* Console::cluster_for(const Conditions& conditions) const {
  if (cluster == nullptr || !conditions.needs_one_process()) return cluster;
  err << "qmpc: this run needs one process, so it stays on rank 0\n";
  return nullptr;
}

// Only the leading rank has standard input, and the others may not see its files.
std::string read_for_all(Cluster& cluster, const std::string& path) {
  std::pair<bool, std::string> content;
  try {
    if (cluster.rank() == 0) content = {true, read_file(path)};
  } catch (const InputError& error) {
    content.second = error.what();
  }
  // Piece by piece, since the leading rank needs a copy of each for every other.
  constexpr std::size_t piece = std::size_t{1} << 22U;
  const auto [read, size] =
      gather(&cluster, std::pair(content.first, content.second.size())).front();
  std::string text;
  while (text.size() < size)
    text += gather(&cluster, cluster.rank() == 0 ? content.second.substr(text.size(), piece) : "")
                .front();
  if (!read) throw InputError(text);
  return text;
}

int run(std::vector<std::string> arguments, std::ostream& out, std::ostream& err,
        Cluster* cluster) {
  Options options;
  if (cluster != nullptr)
    options.read = [cluster](const std::string& path) { return read_for_all(*cluster, path); };
  CLI::App app(
      "A checked reference implementation of Secure Multi-Party Computation in Large Networks",
      "qmpc");
  app.require_subcommand(0, 1);
  app.failure_message([](const CLI::App*, const CLI::Error& error) {
    return printable(error.what()) + "\nRun with --help for more information.\n";
  });
  app.set_version_flag("--version", "qmpc " QMPC_VERSION);
  app.footer(
      "Examples:\n  qmpc audit\n  qmpc eval sum -n 16 -t 2 --gadget lean\n  qmpc eval --help\n\n"
      "Exit status: 0 if all agrees with the spec, 1 if a check failed, 2 for bad usage or input.");
  for (const Command& command : commands) {
    CLI::App& sub = *app.add_subcommand(command.name, command.help);
    command.add_options(sub, options);
    sub.footer(std::string("Examples:\n") + command.examples);
    add_number(sub, "--seed", options.seed, "Fixes all randomness (default: 1)");
    sub.add_flag("--json", options.json, "Print one JSON object");
    refuse_empty_values(sub);
  }
  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
    const auto* const chosen = std::ranges::find_if(
        commands, [&](const Command& c) { return app.got_subcommand(c.name); });
    if (chosen == commands.end()) throw InputError("name a subcommand; see qmpc --help");
    options.given = given_to(*app.get_subcommand(chosen->name));
    const bool passed = chosen->run(options, {out, err, cluster});
    if (!out.flush()) throw InputError("cannot write to standard output");
    return passed ? 0 : 1;
  } catch (const CLI::ParseError& error) {
    return app.exit(error, out, err) == 0 ? 0 : 2;
  } catch (const InputError& error) {
    err << "qmpc: " << printable(error.what()) << '\n';
  } catch (const std::bad_alloc&) {
    err << "qmpc: out of memory; try fewer parties, smaller quorums or --gadget lean\n";
  } catch (const std::exception& error) {
    err << fmt::format("qmpc: a fault of qmpc itself, at seed {}: {}\n", options.seed,
                       printable(error.what()));
    return 1;
  }
  return 2;
}

}  // namespace qmpc::cli
