#include "cli/common/explanation.hpp"

#include "runs/formats/files.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {

Explanation::Explanation(Story story, const Display& options, std::ostream& out)
    : options_(&options),
      story_(std::move(story)),
      transcript_(*story_.conditions, options, [this](const Transcript::Line& line) {
        if (trace_) trace_->print(line);
        if (options_->html) keep(line, story_.real);
      }) {
  if (options.html) check_writable(*options.html);
  story_.whole_messages = options.whole_messages;
  if (options.trace) trace_.emplace(out, *story_.conditions, options.whole_messages);
}

void Explanation::keep(const Transcript::Line& line, std::vector<Transcript::Line>& lines) {
  too_long_ = too_long_ || lines.size() == most_lines_drawn;
  if (!too_long_) lines.push_back(line);
}

void Explanation::end_run() {
  transcript_.finish();
  if (trace_) trace_->finish(transcript_);
}

void Explanation::simulate(const Simulate& ideal) {
  Transcript transcript(*story_.conditions, *options_,
                        [this](const Transcript::Line& line) { keep(line, story_.simulated); });
  World::Probes probes{.tap = std::bind_front(&Transcript::add, &transcript)};
  transcript.attach(probes);
  try {
    ideal(probes);
    transcript.finish();
  } catch (const InputError& error) {
    story_.no_simulator = error.what();
  } catch (const std::logic_error& error) {
    story_.no_simulator = std::string("it could not go on, since it needs that ") + error.what();
  }
  if (!story_.no_simulator.empty()) story_.simulated.clear();
}

void Explanation::write_page(bool passed, const std::string& report, const Simulate& ideal) {
  if (!options_->html) return;
  if (!too_long_) simulate(ideal);
  if (too_long_)
    throw InputError(fmt::format(
        "the page would have over {} lines; narrow it by --instance, --party or --marked",
        most_lines_drawn));
  story_.passed = passed;
  story_.report = report;
  write_file(*options_->html, diagram_page(story_));
}

}  // namespace qmpc::cli
