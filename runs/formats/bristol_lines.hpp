#pragma once

#include <charconv>
#include <numeric>
#include <optional>

#include "runs/words.hpp"
#include "spec/circuit.hpp"

// A Bristol file as lines of words, and its header.
namespace qmpc::bristol {

struct Line {
  std::size_t number = 0;
  std::vector<std::string_view> words;

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("line {}: {}", number, cause));
  }

  [[nodiscard]] std::size_t count(std::size_t i) const {
    const std::string_view word = words[i];
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (end != word.end()) fail("expected a whole number, not " + excerpt(word));
    if (error != std::errc() || value > max_wires) {
      fail(fmt::format("{} is above the limit of {} gates or wires", excerpt(word), max_wires));
    }
    return value;
  }
};

class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  // The next line that holds more than blanks and a comment.
  std::optional<Line> next() {
    constexpr std::string_view blanks = " \t\r\f\v";
    while (!rest_.empty()) {
      std::string_view text = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
      text = text.substr(0, std::min(text.find('#'), text.find("//")));
      Line line{++number_, {}};
      for (std::size_t at = 0; (at = text.find_first_not_of(blanks)) != std::string_view::npos;) {
        if (line.words.size() > max_wires)
          line.fail(fmt::format("it is above the limit of {} fields", max_wires));
        text.remove_prefix(at);
        text.remove_prefix(
            line.words.emplace_back(text.substr(0, text.find_first_of(blanks))).size());
      }
      if (!line.words.empty()) return line;
    }
    return std::nullopt;
  }

  Line need(std::string_view what) {
    if (auto line = next()) return *line;
    Line{number_ + 1, {}}.fail(fmt::format("the file ends before {}", what));
  }

 private:
  std::string_view rest_;
  std::size_t number_ = 0;
};

struct Header {
  Line sizes;
  Line output_line;
  std::size_t gates = 0;
  std::size_t wires = 0;
  std::vector<std::size_t> inputs;
  std::vector<std::size_t> outputs;
};

inline std::size_t sum(const std::vector<std::size_t>& widths) {
  return std::accumulate(widths.begin(), widths.end(), std::size_t{0});
}

inline std::vector<std::size_t> read_widths(const Line& line, std::string_view what) {
  if (line.count(0) != line.words.size() - 1) {
    line.fail(fmt::format("it announces {} {} values but gives {} widths", line.count(0), what,
                          line.words.size() - 1));
  }
  std::vector<std::size_t> widths;
  for (std::size_t i = 1; i < line.words.size(); ++i) widths.push_back(line.count(i));
  return widths;
}

inline bool is_gate(const Line& line) { return line.words.back().front() > '9'; }

inline Header read_header(Lines& lines) {
  Header header;
  header.sizes = lines.need("the numbers of gates and wires");
  header.gates = header.sizes.count(0);
  if (header.sizes.words.size() != 2) header.sizes.fail("expected the numbers of gates and wires");
  header.wires = header.sizes.count(1);
  const Line second = lines.need("the widths of the inputs");
  const std::optional<Line> third = Lines(lines).next();
  if (second.words.size() == 3 && (!third || is_gate(*third))) {
    // The old format.
    header.inputs = {second.count(0), second.count(1)};
    header.outputs = {second.count(2)};
    header.output_line = second;
  } else if (second.words.size() == 2 && third && is_gate(*third)) {
    // As MOTION writes the old format for one input.
    header.inputs = {second.count(0)};
    header.outputs = {second.count(1)};
    header.output_line = second;
  } else {
    header.inputs = read_widths(second, "input");
    header.output_line = lines.need("the widths of the outputs");
    header.outputs = read_widths(header.output_line, "output");
  }
  // A function of one input may give the other width 0.
  std::erase(header.inputs, 0);
  std::erase(header.outputs, 0);
  if (header.outputs.empty()) header.output_line.fail("the circuit has no output");
  if (sum(header.inputs) > header.wires) second.fail("the inputs have more wires than the circuit");

  return header;
}

}  // namespace qmpc::bristol
