#include <csignal>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "cli/commands.hpp"

#ifdef QMPC_MPI
#include <algorithm>

#include "cli/process/mpi_cluster.hpp"
#endif

namespace {

// What the launchers of Open MPI, MPICH and PMIx tell a process.
bool is_other_than(std::string_view value, std::initializer_list<const char*> variables) {
  return std::ranges::any_of(variables, [&](const char* name) {
    const char* const told = std::getenv(name);
    return told != nullptr && told != value;
  });
}
bool is_a_later_rank() {
  return is_other_than("0", {"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"});
}
bool has_other_ranks() {
  return is_other_than("1", {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) || is_a_later_rank();
}

// Starting MPI takes a good part of a second, so it is started only under a launcher.
bool may_be_one_of_several_ranks() {
  const bool size_is_known = is_other_than("", {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
  return has_other_ranks() || (!size_is_known && std::getenv("PMIX_RANK") != nullptr);
}

#ifdef QMPC_MPI

int refuse_launcher() {
  if (!is_a_later_rank())
    std::cerr << "qmpc: this launcher belongs to another MPI than the one that qmpc was built "
                 "with, and would only start copies; use that MPI's mpirun\n";
  return 2;
}

// Rank 0 speaks for all, unless another fails by itself.
int run_as_rank(const std::vector<std::string>& arguments) {
#ifndef OPEN_MPI
  // Some would abort as they start, with an error that names no cause.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return refuse_launcher();
#endif
  qmpc::cli::MpiCluster cluster;
  if (cluster.size() == 1 && has_other_ranks()) return refuse_launcher();
  std::ostringstream out;
  std::ostringstream err;
  const bool leads = cluster.rank() == 0;
  const int status =
      qmpc::cli::run(arguments, leads ? std::cout : out, leads ? std::cerr : err, &cluster);
  if (!cluster.all_finish(status == 2)) {
    std::cerr << err.str();
    cluster.abort(status);
  }
  return leads ? status : 0;
}

#else

int run_as_rank(const std::vector<std::string>& /*arguments*/) {
  std::cerr << "qmpc: this build has no MPI; install libopenmpi-dev and build again\n";
  return 2;
}

#endif

}  // namespace

int main(int argc, char** argv) {
  // A file that outgrows its limit is then a failed write, with a message and no part left over.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  const std::span<char*> words(argv, static_cast<std::size_t>(argc));
  const std::vector<std::string> arguments(words.begin() + 1, words.end());
  return may_be_one_of_several_ranks() ? run_as_rank(arguments)
                                       : qmpc::cli::run(arguments, std::cout, std::cerr);
}
