#include "runs/formats/bristol.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <optional>
#include <unordered_map>

#include <fmt/core.h>

#include "impl/circuits/gates.hpp"
#include "runs/words.hpp"

namespace qmpc {
namespace {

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

  // The next line that is not blank.
  std::optional<Line> next() {
    constexpr std::string_view blanks = " \t\r\f\v";
    while (!rest_.empty()) {
      std::string_view text = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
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

std::size_t sum(const std::vector<std::size_t>& widths) {
  return std::accumulate(widths.begin(), widths.end(), std::size_t{0});
}

std::vector<std::size_t> read_widths(const Line& line, std::string_view what) {
  if (line.count(0) != line.words.size() - 1) {
    line.fail(fmt::format("it announces {} {} values but gives {} widths", line.count(0), what,
                          line.words.size() - 1));
  }
  std::vector<std::size_t> widths;
  for (std::size_t i = 1; i < line.words.size(); ++i) {
    if (widths.emplace_back(line.count(i)) == 0) line.fail(fmt::format("an {} has width 0", what));
  }
  return widths;
}

bool is_gate(const Line& line) { return line.words.back().front() > '9'; }

Header read_header(Lines& lines) {
  Header header;
  header.sizes = lines.need("the numbers of gates and wires");
  header.gates = header.sizes.count(0);
  if (header.sizes.words.size() != 2) header.sizes.fail("expected the numbers of gates and wires");
  header.wires = header.sizes.count(1);
  const Line second = lines.need("the widths of the inputs");
  const std::optional<Line> third = Lines(lines).next();
  if (second.words.size() == 3 && (!third || is_gate(*third))) {
    // The old format. A function of one input gives the other width 0.
    header.inputs = {second.count(0), second.count(1)};
    std::erase(header.inputs, 0);
    header.outputs = {second.count(2)};
    header.output_line = second;
  } else {
    header.inputs = read_widths(second, "input");
    header.output_line = lines.need("the widths of the outputs");
    header.outputs = read_widths(header.output_line, "output");
  }
  if (sum(header.outputs) == 0) header.output_line.fail("the circuit has no output");
  if (sum(header.inputs) > header.wires) second.fail("the inputs have more wires than the circuit");
  if (sum(header.outputs) > header.wires) {
    header.output_line.fail("the outputs have more wires than the circuit");
  }
  return header;
}

struct Operation {
  std::string_view name;
  std::size_t inputs;
  std::optional<Domain> domain;
  Gate shape;
};

const Operation& find_operation(const Line& line) {
  static const std::array<Operation, 10> known{{
      {"XOR", 2, Domain::bits, gates::bit_xor({}, {})},
      {"AND", 2, Domain::bits, gates::multiply({}, {})},
      {"MAND", 2, Domain::bits, gates::multiply({}, {})},
      {"INV", 1, Domain::bits, gates::bit_not({})},
      {"NOT", 1, Domain::bits, gates::bit_not({})},
      {"EQW", 1, std::nullopt, gates::copy({})},
      {"EQ", 1, std::nullopt, gates::constant(0)},
      {"AADD", 2, Domain::field, gates::add({}, {})},
      {"ASUB", 2, Domain::field, gates::subtract({}, {})},
      {"AMUL", 2, Domain::field, gates::multiply({}, {})},
  }};
  if (!is_gate(line)) line.fail("the gate has no operation");
  std::string name(line.words.back());
  for (char& c : name) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  const auto* const found = std::ranges::find(known, name, &Operation::name);
  if (found == known.end()) line.fail("unknown operation " + excerpt(line.words.back()));
  return *found;
}

// Renumbers the file's wires in the order in which they are written.
class Assembler {
 public:
  Assembler(const Header& header, const CircuitInfo& info) : header_(&header), info_(&info) {
    std::size_t wire = 0;
    for (const std::size_t width : header.inputs) {
      if (width > 1 || !info.constants.contains(wire)) {
        circuit_.input_widths.push_back(width);
        input_starts_.emplace_back(wire, inputs_);
        inputs_ += width;
      }
      wire += width;
    }
    for (const auto& [fixed, value] : info.constants) {
      if (fixed >= header.wires || find(fixed))
        header.sizes.fail(
            fmt::format("the circuit info makes wire {} a constant, but it is {}", fixed,
                        fixed >= header.wires ? "past the last wire" : "part of a wider input"));
      written_.emplace(fixed, WireId(inputs_ + circuit_.gates.size()));
      circuit_.gates.push_back(gates::constant(value));
    }
  }

  [[nodiscard]] CircuitNames names() const {
    CircuitNames found{std::vector<std::string>(info_->inputs.empty() ? 0 : input_starts_.size()),
                       {}};
    for (const auto& [wire, name] : info_->inputs) {
      if (info_->constants.contains(wire)) continue;
      const auto start = std::ranges::lower_bound(input_starts_, wire, {}, &Start::first);
      if (start == input_starts_.end() || start->first != wire)
        header_->sizes.fail(
            fmt::format("the circuit info puts input {} on wire {}, where no input starts",
                        excerpt(name), wire));
      found.inputs[static_cast<std::size_t>(start - input_starts_.begin())] = name;
    }
    std::map<std::size_t, std::size_t> output_starts;
    std::size_t next = header_->wires - sum(header_->outputs);
    for (std::size_t k = 0; k < header_->outputs.size() && !info_->outputs.empty();
         next += header_->outputs[k++])
      output_starts[next] = k;
    for (const auto& [name, wire] : info_->outputs) {
      if (!output_starts.contains(wire))
        header_->output_line.fail(
            fmt::format("the circuit info puts output {} on wire {}, where no output starts",
                        excerpt(name), wire));
      found.outputs[name] = output_starts.at(wire);
    }
    return found;
  }

  void add(const Line& line) {
    const Operation& operation = find_operation(line);
    if (line.words.size() < 4) line.fail("the gate has too few fields");
    const std::size_t ins = line.count(0);
    const std::size_t outs = line.count(1);
    if (line.words.size() != ins + outs + 3) {
      line.fail(fmt::format("the gate announces {} wires but lists {}", ins + outs,
                            line.words.size() - 3));
    }
    if (ins != operation.inputs * outs || (outs != 1 && operation.name != "MAND")) {
      line.fail(
          fmt::format("{} cannot have {} inputs and {} outputs", line.words.back(), ins, outs));
    }
    if (operation.domain && domain_ && operation.domain != domain_) {
      line.fail("the circuit mixes Boolean and arithmetic operations");
    }
    if (operation.domain) domain_ = operation.domain;

    const std::size_t first = circuit_.gates.size();
    for (std::size_t k = 0; k < outs; ++k) {
      Gate& gate = circuit_.gates.emplace_back(operation.shape);
      if (operation.name == "EQ") {
        if (line.count(2) > 1) line.fail("the constant of EQ must be 0 or 1");
        gate.c0 = static_cast<std::int64_t>(line.count(2));
      } else {
        gate.a = read(line, 2 + k);
        gate.b = read(line, 2 + k + ins - outs);
      }
    }
    for (std::size_t k = 0; k < outs; ++k) write(line, 2 + ins + k, WireId(inputs_ + first + k));
  }

  Circuit finish() {
    circuit_.domain = domain_.value_or(Domain::bits);
    const auto is_wide = [](std::size_t width) { return width > 1; };
    if (circuit_.domain == Domain::field && (std::ranges::any_of(header_->inputs, is_wide) ||
                                             std::ranges::any_of(header_->outputs, is_wide))) {
      header_->output_line.fail("each value of an arithmetic circuit must have width 1");
    }
    for (const auto& [fixed, value] : info_->constants) {
      if (circuit_.domain == Domain::bits && value != 0 && value != 1)
        header_->sizes.fail(
            fmt::format("the circuit info puts {} on wire {} of a Boolean circuit", value, fixed));
    }
    std::size_t wire = header_->wires - sum(header_->outputs);
    for (const std::size_t width : header_->outputs) {
      for (std::vector<WireId>& value = circuit_.outputs.emplace_back(); value.size() < width;) {
        const auto written = find(wire++);
        if (!written)
          header_->output_line.fail(fmt::format("output wire {} is never written", wire - 1));
        value.push_back(*written);
      }
    }
    return std::move(circuit_);
  }

 private:
  [[nodiscard]] std::optional<WireId> find(std::size_t wire) const {
    const auto after = std::ranges::upper_bound(input_starts_, wire, {}, &Start::first);
    if (after != input_starts_.begin()) {
      const auto [start, renumbered] = *std::prev(after);
      if (wire - start <
          circuit_.input_widths[static_cast<std::size_t>(after - input_starts_.begin()) - 1])
        return WireId(renumbered + wire - start);
    }
    const auto found = written_.find(wire);
    return found == written_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] std::size_t wire_at(const Line& line, std::size_t i) const {
    const std::size_t wire = line.count(i);
    if (wire >= header_->wires) {
      line.fail(fmt::format("there is no wire {}: the header announces {}", wire, header_->wires));
    }
    return wire;
  }

  [[nodiscard]] WireId read(const Line& line, std::size_t i) const {
    const auto wire = find(wire_at(line, i));
    if (!wire) line.fail(fmt::format("wire {} is read before it is written", line.count(i)));
    return *wire;
  }

  void write(const Line& line, std::size_t i, WireId renumbered) {
    const std::size_t wire = wire_at(line, i);
    if (find(wire)) line.fail(fmt::format("wire {} is written twice", wire));
    written_.emplace(wire, renumbered);
  }

  using Start =
      std::pair<std::size_t, std::size_t>;  // An input's first wire in the file, and here.

  const Header* header_;
  const CircuitInfo* info_;
  std::vector<Start> input_starts_;
  std::size_t inputs_ = 0;
  std::optional<Domain> domain_;
  std::unordered_map<std::size_t, WireId> written_;
  Circuit circuit_;
};

}  // namespace

Circuit read_bristol(std::string_view text) { return read_bristol(text, {}).first; }

std::pair<Circuit, CircuitNames> read_bristol(std::string_view text, const CircuitInfo& info) {
  Lines lines(text);
  const Header header = read_header(lines);
  Assembler assembler(header, info);
  std::size_t gates = 0;
  for (; const auto line = lines.next(); ++gates) {
    if (gates == header.gates) {
      line->fail(fmt::format("the header announces {} gates, and this is one more", header.gates));
    }
    assembler.add(*line);
  }
  if (gates != header.gates) {
    header.sizes.fail(
        fmt::format("it announces {} gates, but the file has {}", header.gates, gates));
  }
  CircuitNames names = assembler.names();
  return {assembler.finish(), std::move(names)};
}

}  // namespace qmpc
