#include "cli/common/trace.hpp"

#include "runs/words.hpp"

namespace qmpc::cli {

Trace::Trace(std::ostream& out, const Conditions& conditions, bool whole_messages)
    : out_(&out), conditions_(&conditions), whole_(whole_messages) {
  out << "P3[0] is party 3 in seat 0, and * marks a corrupt one.\n"
         "! marks what the adversary changed, dropped or added, and = what honest seats decided.\n";
}

void Trace::print(const Transcript::Line& line) {
  using Mark = Transcript::Mark;
  const bool sync = conditions_->network == Network::sync;
  if (sync && line.round != round_) *out_ << fmt::format("round {}\n", line.round);
  round_ = line.round;
  std::string text = line.mark == Mark::decision ? "=" : "!";
  if (line.mark == Mark::none) text = sync ? " " : "";
  if (!sync) text += fmt::format("{}depth {}", text.empty() ? "" : " ", line.round);
  text += fmt::format(" {}:{}", name_of(line.instance.stage, stage_names), line.instance.index);
  if (line.channel != 0) text += fmt::format("/{:04x}", line.channel >> 48U);
  const std::string from = end_name(*conditions_, line.from);
  std::string to;
  for (const Transcript::End end : line.to) to += " " + end_name(*conditions_, end);
  if (line.mark == Mark::decision) {
    *out_ << fmt::format("{}  at{}  {}\n", text, to, decision_text(line.offence, from));
    return;
  }
  const auto [sent, meant] = contents_of(line, *conditions_, whole_);
  const std::string mark =
      line.mark == Mark::none ? "" : name_of(line.mark, Transcript::mark_names) + ": ";
  text += fmt::format("  {} ->{}  ", from, to);
  *out_ << text << mark << sent << '\n';
  if (line.mark == Mark::changed)
    *out_ << fmt::format("{:>{}}{}\n", "honest code: ", text.size() + mark.size(), meant);
}

void Trace::finish(const Transcript& transcript) {
  *out_ << fmt::format("{} of {} messages shown\n", transcript.shown(), transcript.seen());
}

}  // namespace qmpc::cli
