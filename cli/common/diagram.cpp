#include "cli/common/diagram.hpp"

#include "cli/common/diagram_style.hpp"
#include "cli/common/markup.hpp"
#include "cli/common/report.hpp"
#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/multiplication.hpp"
#include "impl/blocks/sync/vss_messages.hpp"
#include "runs/words.hpp"

namespace qmpc::cli {
namespace {

using Line = Transcript::Line;
using Mark = Transcript::Mark;

std::string instance_name(InstanceId instance) {
  return fmt::format("{}:{}", name_of(instance.stage, stage_names), instance.index);
}

// What a broadcast announces, or else the message itself.
Payload carried_by(const Field& field, const Payload& payload) {
  const auto announced = decode<Announcement>(field, payload);
  return announced && !announced->value.empty() ? announced->value : payload;
}

std::string type_name(const Payload& payload) {
  const MessageType* type = message_type(payload.tag());
  return type == nullptr ? "garbage" : std::string(type->name);
}

// Lines that say the same, in the order of their first.
class Digested {
 public:
  void add(const std::string& text, std::size_t at, const Line& line) {
    auto same = std::ranges::find(items_, text, &Item::text);
    if (same == items_.end()) same = items_.insert(same, {text, at, &line});
    same->ends += line.to.size();
  }
  [[nodiscard]] std::string html(const char* clock, const char* unit, const char* none) const {
    constexpr std::size_t most = 6;
    std::string html;
    for (const Item& item : std::span(items_).first(std::min(items_.size(), most))) {
      const bool decided = item.first->mark == Mark::decision;
      html +=
          fmt::format(R"(<li>{} <small>{}; first in <a href="#l{}">{} {}</a> of {}</small></li>)",
                      escaped(item.text), counted(item.ends, decided ? "honest seat" : unit),
                      item.at, clock, item.first->round, instance_name(item.first->instance));
    }
    if (items_.size() > most) html += fmt::format("<li>and {} more</li>", items_.size() - most);
    return html.empty() ? fmt::format("<p>{}</p>", none) : "<ul>" + html + "</ul>";
  }

 private:
  struct Item {
    std::string text;
    std::size_t at;
    const Line* first;
    std::size_t ends = 0;
  };
  std::vector<Item> items_;
};

class Diagram {
 public:
  explicit Diagram(const Story& story)
      : story_(&story),
        conditions_(story.conditions),
        field_(conditions_->prime),
        clock_(conditions_->network == Network::sync ? "round" : "depth") {}

  [[nodiscard]] std::string summary() const {
    std::map<PartyId, std::size_t> cheats;
    Digested how;
    Digested stopped;
    for (std::size_t k = 0; k < story_->real.size(); ++k) {
      const Line& line = story_->real[k];
      const std::string party = fmt::format("P{}", line.from.party.value());
      if (line.mark == Mark::decision) {
        stopped.add(decision_text(line.offence, party), k, line);
      } else if (line.mark != Mark::none) {
        cheats[line.from.party] += line.to.size();
        const Payload& meant = line.mark == Mark::changed ? line.intended : line.payload;
        how.add(fmt::format("{} {} {}", party, name_of(line.mark, Transcript::mark_names),
                            type_name(carried_by(field_, meant))),
                k, line);
      } else if (const std::string defence = defence_in(line); !defence.empty()) {
        stopped.add(defence, k, line);
      }
    }
    std::vector<std::string> who;
    who.reserve(cheats.size());
    for (const auto& [party, messages] : cheats)
      who.push_back(fmt::format("P{} ({})", party.value(), counted(messages, "message")));
    std::set<std::string> tactics;
    for (const Ploy& ploy : conditions_->attack) tactics.insert(name_of(ploy.tactic, tactic_names));
    return fmt::format(
        R"(<div id="summary"><section><h2>Who cheated</h2><p><b>{}</b></p><p>Corrupt: {}.</p><p>The attack's tactics: {}.</p></section>)"
        R"(<section><h2>How</h2>{}</section><section><h2>What {}</h2>{}</section></div>)",
        who.empty() ? "Nobody" : abridged(who), abridged(conditions_->corrupt),
        abridged(std::vector(tactics.begin(), tactics.end())),
        how.html(clock_, "message", "No message was changed, dropped or added."),
        story_->passed ? "stopped it" : "the honest seats did",
        stopped.html(clock_, "message",
                     "No honest seat complained of anybody, or blamed anybody."));
  }

  [[nodiscard]] std::string stages() const {
    std::vector<Stage> order;
    std::map<InstanceId, std::array<std::vector<std::size_t>, 2>> lines;
    for (const bool real : {true, false}) {
      const std::vector<Line>& all = real ? story_->real : story_->simulated;
      for (std::size_t k = 0; k < all.size(); ++k) {
        if (std::ranges::count(order, all[k].instance.stage) == 0)
          order.push_back(all[k].instance.stage);
        lines[all[k].instance].at(real ? 0 : 1).push_back(k);
      }
    }
    // The instance of the first marked line is open, and so is the only one.
    const auto first =
        std::ranges::find_if(story_->real, [](const Line& l) { return l.mark != Mark::none; });
    std::optional<InstanceId> opened;
    if (first != story_->real.end()) opened = first->instance;
    if (lines.size() == 1) opened = lines.begin()->first;

    std::string html;
    for (const Stage stage : order) {
      std::string inner;
      std::vector<std::size_t> own;
      for (const auto& [instance, sides] : lines) {
        if (instance.stage != stage) continue;
        own.insert(own.end(), sides[0].begin(), sides[0].end());
        inner += folded(
            instance_name(instance), sides[0], instance == opened,
            "<div class=\"sides\">" + side(true, sides[0]) + side(false, sides[1]) + "</div>");
      }
      html += folded(name_of(stage, stage_names), own, opened && opened->stage == stage, inner);
    }
    return html;
  }

 private:
  // What an honest seat says in public against a sharing or a product, and a dealer's answer.
  [[nodiscard]] std::string defence_in(const Line& line) const {
    if (line.payload.tag() != tag_of<Announcement>) return {};
    const std::uint32_t tag = carried_by(field_, line.payload).tag();
    if (tag == tag_of<Answer>) return "the dealer had to reveal the disputed rows";
    if (!conditions_->honest(line.from.party)) return {};
    if (tag == tag_of<Complaints>) return "honest seats complained that their rows do not fit";
    return tag == tag_of<Accusations> ? "honest seats disputed the proof of a product" : "";
  }

  [[nodiscard]] std::string folded(const std::string& name, const std::vector<std::size_t>& lines,
                                   bool open, const std::string& inner) const {
    std::array<std::size_t, Transcript::mark_names.size()> counts{};
    for (const std::size_t k : lines)
      counts.at(static_cast<std::size_t>(story_->real[k].mark)) += story_->real[k].to.size();
    std::string marks;
    for (std::size_t m = 1; m < counts.size(); ++m) {
      const std::string mark(Transcript::mark_names.at(m));
      if (counts.at(m) > 0)
        marks += fmt::format(R"( <span class="{}">{}</span>)", mark,
                             m + 1 == counts.size() ? counted(counts.at(m), mark)
                                                    : fmt::format("{} {}", counts.at(m), mark));
    }
    return fmt::format("<details{}><summary><b>{}</b> {}{}</summary>\n{}</details>\n",
                       open ? " open" : "", name,
                       counted(counts[0] + counts[1] + counts[2], "message"), marks, inner);
  }

  [[nodiscard]] std::string side(bool real, const std::vector<std::size_t>& lines) const {
    if (!real && !story_->no_simulator.empty()) return {};
    const std::vector<Line>& all = real ? story_->real : story_->simulated;
    std::map<Transcript::End, std::size_t, BySeat> columns;
    for (const std::size_t k : lines) {
      columns[all[k].from];
      for (const Transcript::End end : all[k].to) columns[end];
    }
    std::string heads;
    std::size_t next = 0;
    for (auto& [end, column] : columns) {
      column = next++;
      heads += fmt::format("<span{}>{}<br>{}</span>",
                           conditions_->honest(end.party) ? "" : " class=\"corrupt\"",
                           end.party == trusted_party ? "T" : fmt::format("P{}", end.party.value()),
                           end.seat.value());
    }
    std::string rows;
    std::optional<Round> shown;
    for (const std::size_t k : lines) {
      const Line& line = all[k];
      rows += fmt::format(
          "<div class=\"row {}\"{}><span>{}</span><div "
          "class=\"lane\">{}</div><div>{}</div></div>\n",
          name_of(line.mark, Transcript::mark_names), real ? fmt::format(" id=\"l{}\"", k) : "",
          std::exchange(shown, line.round) == line.round ? "" : std::to_string(line.round),
          arrows(line, columns), label(line));
    }
    return fmt::format(
        R"(<div class="side" style="--seats:{}"><h3>{}</h3><div class="row head"><span>{}</span>)"
        R"(<div class="seats">{}</div><div>party and seat</div></div>{}</div>)",
        columns.size(), real ? "The real run" : "The simulator's run", clock_, heads, rows);
  }

  struct BySeat {
    bool operator()(Transcript::End a, Transcript::End b) const {
      return std::tie(a.seat, a.party) < std::tie(b.seat, b.party);
    }
  };
  // The style draws <u> as the line, <b> as the sender, and <i> and <em> as the two arrowheads.
  static std::string arrows(const Line& line, const auto& columns) {
    const std::size_t from = columns.at(line.from);
    std::size_t low = from;
    std::size_t high = from;
    std::string heads;
    for (const Transcript::End end : line.to) {
      const std::size_t to = columns.at(end);
      low = std::min(low, to);
      high = std::max(high, to);
      if (to != from)
        heads += fmt::format(R"(<{0} style="--at:{1}"></{0}>)", to > from ? "i" : "em", to);
    }
    return fmt::format(R"(<u style="--at:{};--span:{}"></u><b style="--at:{}"></b>{})", low,
                       high - low, from, heads);
  }

  [[nodiscard]] std::string label(const Line& line) const {
    if (line.mark == Mark::decision)
      return escaped(decision_text(line.offence, fmt::format("P{}", line.from.party.value())));
    const auto [sent, meant] = contents_of(line, *conditions_, story_->whole_messages);
    if (line.mark == Mark::none) return escaped(sent);
    return fmt::format("<strong>{}</strong> {}{}", name_of(line.mark, Transcript::mark_names),
                       escaped(sent),
                       meant.empty() ? "" : "<br><strong>honest code</strong> " + escaped(meant));
  }

  const Story* story_;
  const Conditions* conditions_;
  Field field_;
  const char* clock_;
};

constexpr std::string_view diagram_frame = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>qmpc: a run of {subject}</title><style>
{style}</style></head><body>
<h1>A run of {subject} among {parties} parties <span class="{outcome}">{verdict}</span></h1>
{summary}
<details><summary>The result in full</summary><pre>{report}</pre></details>
<p class="legend">A dot sends to the arrowheads. A square marks a seat that decides. {simulator}</p>
{stages}</body></html>
)";

}  // namespace

std::string diagram_page(const Story& story) {
  const Diagram diagram(story);
  const std::string flaw = story.control.empty() ? "" : ", with the flaw " + story.control + ",";
  return fmt::format(
      fmt::runtime(diagram_frame), fmt::arg("style", diagram_style),
      fmt::arg("subject", escaped(story.subject + flaw)), fmt::arg("parties", story.conditions->n),
      fmt::arg("outcome", story.passed ? "passed" : "failed"),
      fmt::arg("verdict", story.passed ? "as the spec allows" : "against the spec"),
      fmt::arg("summary", diagram.summary()), fmt::arg("report", escaped(story.report)),
      fmt::arg("simulator",
               story.no_simulator.empty()
                   ? "The simulator knows no honest input and has its own coins, so its values may "
                     "differ."
                   : "No simulator's run is drawn: " + escaped(story.no_simulator) + "."),
      fmt::arg("stages", diagram.stages()));
}

}  // namespace qmpc::cli
