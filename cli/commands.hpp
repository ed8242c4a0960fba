#pragma once

#include <iosfwd>

#include "cli/options.hpp"

// One function for each subcommand. Each says whether all its checks passed, or throws InputError.
namespace qmpc::cli {

struct Console {
  std::ostream& out;
  std::ostream& err;
  Cluster* cluster = nullptr;
  // On a cluster every rank runs the command, and only this one prints or writes files.
  [[nodiscard]] bool leads() const { return cluster == nullptr || cluster->rank() == 0; }
  void note(const std::string& text) const;
  // A note for each of these options that was typed.
  void ignore(const Options& options, std::initializer_list<const char*> names,
              std::string_view why) const;
  // The cluster, if a run can be spread over it. If it cannot, only the leading rank is to run it.
  [[nodiscard]] Cluster* cluster_for(const Conditions& conditions) const;
};

// All ranks call this together. Throws InputError at all of them.
[[nodiscard]] std::string read_for_all(Cluster& cluster, const std::string& path);

bool eval(const Options& options, const Console& console);
bool replay(const Options& options, const Console& console);
bool count(const Options& options, const Console& console);
bool plan(const Options& options, const Console& console);
bool quorums(const Options& options, const Console& console);
bool audit(const Options& options, const Console& console);
bool test(const Options& options, const Console& console);
bool show(const Options& options, const Console& console);
bool sweep(const Options& options, const Console& console);
bool list(const Options& options, const Console& console);

// The whole qmpc command. Gives the exit status: 0 if all agrees with the spec, 1 if a check
// failed, 2 for bad usage or input.
int run(std::vector<std::string> arguments, std::ostream& out, std::ostream& err,
        Cluster* cluster = nullptr);

}  // namespace qmpc::cli
