#include "properties/engine/proofs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runs/formats/files.hpp"
#include "runs/recording.hpp"
#include "runs/words.hpp"

namespace qmpc {

namespace {

// What the program prints for this input. Neither passes through a shell.
std::string output_of(const std::string& program, const std::string& input) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const File in(std::tmpfile(), std::fclose);
  const File out(std::tmpfile(), std::fclose);
  if (!in || !out || std::fputs(input.c_str(), in.get()) < 0 ||
      std::fseek(in.get(), 0, SEEK_SET) != 0)
    throw InputError("cannot write a temporary file for the replayer");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(in.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(out.get()), STDOUT_FILENO);
  std::string name = program;
  const std::array<char*, 2> arguments{name.data(), nullptr};
  pid_t child = 0;
  int status = 0;
  const bool started =
      posix_spawn(&child, name.c_str(), &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  if (!started || waitpid(child, &status, 0) != child || status != 0 ||
      std::fseek(out.get(), 0, SEEK_SET) != 0)
    throw InputError("the replayer " + program + " did not run; `./check proofs` builds it again");
  std::string text;
  for (int c = 0; (c = std::fgetc(out.get())) != EOF && c != '\n';) text += static_cast<char>(c);
  return text;
}

void require_modelled(const Scenario& s) {
  const Conditions& c = s.conditions;
  if (std::ranges::count(modelled_subjects, s.subject) == 0) {
    throw InputError(fmt::format("the model has no subject '{}'; it has {}", s.subject,
                                 fmt::join(modelled_subjects, ", ")));
  }
  if (c.network != Network::sync || c.cmpc != Cmpc::bgw || c.has_stand_ins())
    throw InputError(
        "the model is of a synchronous network and BGW, with no ideal part but the quorums");
  if (s.subject == "mpc" && !s.has_schedule())
    throw InputError("the model of the MPC is Protocol 1, with --gadget paper or lean");
  if (s.subject == "mpc" && s.circuit.tested_domain() == Domain::bits)
    throw InputError("the model has no test that inputs are bits; it takes arithmetic circuits");
  if (s.subject == "mpc" &&
      std::ranges::any_of(s.circuit.receivers, [](const auto& to) { return to.has_value(); }))
    throw InputError("the model has no private outputs");
  if (s.corrupt_seats > s.committee().f)
    throw InputError("the model is only meant to match the code while at most f seats are corrupt");
}

}  // namespace

const Proofs* Proofs::find() {
  static const std::optional<Proofs> found = []() -> std::optional<Proofs> {
    std::error_code error;
    const std::filesystem::path here =
        std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
    std::vector folders{here / "proofs/checked", here / "../libexec/qmpc"};
    if (const char* chosen = std::getenv("QMPC_PROOFS")) folders = {chosen};
    for (const std::filesystem::path& folder : folders) {
      if (std::filesystem::exists(folder / "theorems.tsv", error)) return Proofs(folder);
    }
    return std::nullopt;
  }();
  return found ? &*found : nullptr;
}

Proofs::Proofs(const std::filesystem::path& folder) : folder_(folder) {
  const std::string table = read_file(folder / "theorems.tsv");
  for (const std::string_view line : split(table, '\n')) {
    const std::vector<std::string_view> cells = split(line, '\t');
    if (cells.size() == 2) theorems_.emplace(cells[0], cells[1]);
  }
}

std::string Proofs::ask(const std::string& program, const std::string& input) const {
  return output_of(folder_ / program, input);
}

std::optional<std::string> Proofs::replay(const Scenario& scenario, World::Probes probes,
                                          Checked* checked) const {
  require_modelled(scenario);
  Scenario unwatched = scenario;
  unwatched.conditions.monitored = false;
  Recording recording;
  recording.attach(probes);
  const Checked run = check(unwatched, probes);
  if (checked != nullptr) *checked = run;
  if (!run.report.stalled.empty()) return "an honest party stalls, which no seat of the model does";
  const std::string verdict = ask("replayer", recording.text());
  return verdict == "same" ? std::nullopt : std::optional(verdict);
}

}  // namespace qmpc
