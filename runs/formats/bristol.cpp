#include "runs/formats/bristol.hpp"

#include <algorithm>
#include <unordered_map>

#include "impl/runtime/circuits/gates.hpp"
#include "impl/runtime/circuits/lowering.hpp"
#include "runs/formats/bristol_lines.hpp"

namespace qmpc {
namespace bristol {
namespace {

using Port = CircuitInfo::Port;

struct Operation {
  std::size_t inputs = 2;
  std::optional<Domain> domain;
  std::optional<Gate> shape;  // None if it has a meaning only on integers.
  IntegerOp op = IntegerOp::plus;
};

std::string in_capitals(std::string_view word) {
  std::string name(word);
  for (char& c : name) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return name;
}

std::map<std::string, Operation> known_operations() {
  std::map<std::string, Operation> known;
  const auto boolean = [&](std::initializer_list<const char*> names, std::size_t inputs,
                           Gate shape) {
    for (const char* name : names) known[name] = {inputs, Domain::bits, shape};
  };
  boolean({"XOR", "LXOR"}, 2, gates::bit_xor({}, {}));
  boolean({"AND", "MAND", "LAND"}, 2, gates::multiply({}, {}));
  boolean({"OR", "LOR"}, 2, gates::bit_or({}, {}));
  boolean({"XNOR", "NXOR"}, 2, gates::negated(gates::bit_xor({}, {})));
  boolean({"NAND"}, 2, gates::negated(gates::multiply({}, {})));
  boolean({"NOR"}, 2, gates::negated(gates::bit_or({}, {})));
  boolean({"INV", "NOT", "LNOT"}, 1, gates::bit_not({}));
  for (const char* name : {"EQW", "COPY", "BUF", "ID"}) known[name] = {1, {}, gates::copy({})};
  known["EQ"] = {1, {}, gates::constant(0), IntegerOp::constant};
  for (std::size_t k = 1; k < integer_op_names.size(); ++k) {
    const auto op = static_cast<IntegerOp>(k);
    known[in_capitals(integer_op_names.at(k))] = {
        op < IntegerOp::add ? 1U : 2U, Domain::field, {}, op};
  }
  known["AINTDIV"] = known["ADIV"];
  known["AEXP"] = known["APOW"];
  known["AADD"].shape = gates::add({}, {});
  known["ASUB"].shape = gates::subtract({}, {});
  known["AMUL"].shape = gates::multiply({}, {});
  known["AUNARYADD"].shape = gates::copy({});
  known["AUNARYSUB"].shape = Gate{0, -1, 0, 0, {}, {}};
  return known;
}

const Operation& find_operation(const Line& line) {
  static const std::map<std::string, Operation> known = known_operations();
  if (!is_gate(line)) line.fail("the gate has no operation");
  const auto found = known.find(in_capitals(line.words.back()));
  if (found == known.end()) line.fail("unknown operation " + excerpt(line.words.back()));
  return found->second;
}

bool is_listed(const std::vector<Port>& ports) { return !ports.empty() && ports.front().width; }

std::vector<Port> side_by_side(std::size_t wire, const std::vector<std::size_t>& widths) {
  std::vector<Port> ports;
  ports.reserve(widths.size());
  for (const std::size_t width : widths)
    ports.push_back({"", std::exchange(wire, wire + width), width});
  return ports;
}

// In the order of their wires, and without those that are constants.
std::vector<Port> inputs_of(const Header& header, const CircuitInfo& info) {
  std::vector<Port> ports = is_listed(info.inputs) ? info.inputs : side_by_side(0, header.inputs);
  std::ranges::stable_sort(ports, {}, &Port::wire);
  std::erase_if(ports, [&](const Port& port) {
    const std::size_t width = port.width.value();
    return std::distance(info.constants.lower_bound(port.wire),
                         info.constants.lower_bound(port.wire + width)) ==
           static_cast<std::ptrdiff_t>(width);
  });
  for (const Port& named : info.inputs) {
    if (named.width || info.constants.contains(named.wire)) continue;
    const auto port = std::ranges::lower_bound(ports, named.wire, {}, &Port::wire);
    if (port == ports.end() || port->wire != named.wire)
      header.sizes.fail(
          fmt::format("the circuit info puts input {} on wire {}, where no input starts",
                      excerpt(named.name), named.wire));
    port->name = named.name;
  }
  std::size_t end = 0;
  for (const Port& port : ports) {
    if (port.wire < end)
      header.sizes.fail(fmt::format("the circuit info has two inputs on wire {}", port.wire));
    end = port.wire + port.width.value();
    if (end > header.wires)
      header.sizes.fail(
          fmt::format("the circuit info puts input {} past the last wire", excerpt(port.name)));
  }
  return ports;
}

// The last wires, unless the circuit info puts the outputs elsewhere.
std::vector<Port> outputs_of(const Header& header, const CircuitInfo& info) {
  if (is_listed(info.outputs)) return info.outputs;
  // Outputs that have names may share a wire.
  const bool fit = sum(header.outputs) <= header.wires;
  if (!fit && info.outputs.empty())
    header.output_line.fail("the outputs have more wires than the circuit");
  std::vector<Port> last;
  if (fit) last = side_by_side(header.wires - sum(header.outputs), header.outputs);
  const auto is_last = [&](const Port& named) {
    return std::ranges::binary_search(last, named.wire, {}, &Port::wire);
  };
  if (std::ranges::all_of(info.outputs, is_last)) return last;
  std::vector<Port> ports = info.outputs;
  std::ranges::stable_sort(ports, {}, &Port::wire);
  for (std::size_t k = 0; k < ports.size(); ++k)
    ports[k].width = ports.size() == last.size() ? last[k].width : 1;
  return ports;
}

std::string name_in(const Port& port, std::size_t k, std::size_t length) {
  return length == 1 || port.name.empty() ? port.name : fmt::format("{}[{}]", port.name, k);
}

// Renumbers the file's wires in the order in which they are written.
class Assembler {
 public:
  Assembler(const Header& header, const CircuitInfo& info, std::optional<IntegerType> type)
      : header_(&header),
        info_(&info),
        type_(type),
        ports_(inputs_of(header, info)),
        output_ports_(outputs_of(header, info)) {
    for (const Port& port : ports_)
      firsts_.push_back(std::exchange(inputs_, inputs_ + port.width.value()));
    for (const auto& [fixed, value] : info.constants) {
      if (fixed >= header.wires || find(fixed))
        header.sizes.fail(
            fmt::format("the circuit info makes wire {} a constant, but it is {}", fixed,
                        fixed >= header.wires ? "past the last wire" : "part of a wider input"));
      written_.emplace(fixed, WireId(inputs_ + gates_.size()));
      append(gates::constant(value), IntegerOp::constant);
    }
  }

  void add(const Line& line) {
    const Operation& operation = find_operation(line);
    if (line.words.size() < 4) line.fail("the gate has too few fields");
    const std::size_t ins = line.count(0);
    const std::size_t outs = line.count(1);
    if (line.words.size() != ins + outs + 3)
      line.fail(fmt::format("the gate announces {} wires but lists {}", ins + outs,
                            line.words.size() - 3));
    if (ins != operation.inputs * outs || (outs != 1 && in_capitals(line.words.back()) != "MAND"))
      line.fail(
          fmt::format("{} cannot have {} inputs and {} outputs", line.words.back(), ins, outs));
    admit(line, operation);

    const std::size_t first = gates_.size();
    for (std::size_t k = 0; k < outs; ++k) {
      Gate gate = operation.shape.value_or(Gate());
      if (operation.op == IntegerOp::constant) {
        if (line.count(2) > 1) line.fail("the constant of EQ must be 0 or 1");
        gate.c0 = static_cast<std::int64_t>(line.count(2));
      } else {
        gate.a = read(line, 2 + k);
        gate.b = read(line, 2 + k + ins - outs);
      }
      append(gate, operation.op);
    }
    for (std::size_t k = 0; k < outs; ++k) write(line, 2 + ins + k, WireId(inputs_ + first + k));
  }

  CircuitFile finish() {
    // Where no gate tells, named values of one wire each are numbers.
    const auto is_narrow = [](const Port& port) { return port.width == 1U; };
    const bool numbers =
        type_ || (!info_->inputs.empty() && std::ranges::all_of(ports_, is_narrow) &&
                  std::ranges::all_of(output_ports_, is_narrow));
    CircuitFile file{
        {domain_.value_or(numbers ? Domain::field : Domain::bits), {}, std::move(gates_), {}}};
    check_constants(file.circuit.domain);
    add_inputs(file);
    add_outputs(file);
    add_notes(file);
    const std::vector<bool> truth_values = truth_values_in(file);
    if (!type_ && std::ranges::count(truth_values, true) > 0) {
      for (const bool is_bit : truth_values) file.circuit.bit_inputs.push_back({is_bit});
    }
    if (!type_) return file;
    file.integers = {*type_, inputs_, std::move(steps_)};
    for (const WireId wire : file.circuit.output_wires())
      file.integers->outputs.push_back(wire.value());
    file.circuit = lowered(*file.integers, truth_values);
    return file;
  }

 private:
  [[nodiscard]] bool from_circom() const {
    return !info_->inputs.empty() && !is_listed(info_->inputs);
  }

  // For each number of an arithmetic circuit.
  [[nodiscard]] std::vector<bool> truth_values_in(const CircuitFile& file) const {
    std::vector<bool> marked;
    for (std::size_t i = 0; i < ports_.size() && file.circuit.domain == Domain::field; ++i)
      marked.insert(marked.end(), file.input_lengths[i], ports_[i].is_truth_value);
    return marked;
  }

  // Where compilers write the same for different things.
  void add_notes(CircuitFile& file) const {
    const auto has = [&](IntegerOp op) {
      return std::ranges::count(steps_, op, &IntegerCircuit::Step::op) > 0;
    };
    file.notes = info_->notes;
    if (is_listed(info_->inputs) && type_ && type_->is_signed && has(IntegerOp::shift_right))
      file.notes.emplace_back(
          "Summon writes both >> and >>> as AShiftR, which with --signed fills with the sign, as "
          ">> does");
    if (from_circom() && has(IntegerOp::divide))
      file.notes.emplace_back(
          "ADiv divides integers and rounds towards zero, where circom-mp-spdz divides in fixed "
          "point");
  }

  void admit(const Line& line, const Operation& operation) {
    if (operation.domain && domain_ && operation.domain != domain_)
      line.fail("the circuit mixes Boolean and arithmetic operations");
    if (operation.domain) domain_ = operation.domain;
    if (!operation.shape && !type_)
      line.fail(fmt::format(
          "{} works on integers, and not in a field; give their number of bits with --width",
          line.words.back()));
    if (domain_ == Domain::bits && type_)
      line.fail("--width is for an arithmetic circuit, and this one is Boolean");
  }

  void append(const Gate& gate, IntegerOp op) {
    if (inputs_ + gates_.size() >= max_wires)
      header_->sizes.fail(fmt::format("it is above the limit of {} wires", max_wires));
    gates_.push_back(gate);
    if (type_)
      steps_.push_back(
          {op, op == IntegerOp::constant ? static_cast<std::uint64_t>(gate.c0) : gate.a.value(),
           gate.b.value()});
  }

  void check_constants(Domain domain) const {
    for (const auto& [fixed, value] : info_->constants) {
      if (domain == Domain::bits && value != 0 && value != 1)
        header_->sizes.fail(
            fmt::format("the circuit info puts {} on wire {} of a Boolean circuit", value, fixed));
      if (type_ && type_->width < 64 &&
          (value < 0 ? ~value >> (type_->width - 1) : value >> type_->width) != 0)
        header_->sizes.fail(fmt::format("the constant {} on wire {} does not fit in {} bits", value,
                                        fixed, type_->width));
    }
  }

  // How many numbers a value is.
  [[nodiscard]] std::size_t length_of(const Port& port, Domain domain, std::size_t before) const {
    const std::size_t length = domain == Domain::field ? port.width.value() : 1;
    if (before + length > max_numbers)
      header_->sizes.fail(
          fmt::format("it is above the limit of {} input or output numbers", max_numbers));
    return length;
  }

  void add_inputs(CircuitFile& file) const {
    std::vector<std::size_t>& widths = file.circuit.input_widths;
    for (const Port& port : ports_) {
      const std::size_t length =
          file.input_lengths.emplace_back(length_of(port, file.circuit.domain, widths.size()));
      widths.insert(widths.end(), length, port.width.value() / length);
      for (std::size_t k = 0; k < length && !info_->inputs.empty(); ++k)
        file.names.inputs.push_back(name_in(port, k, length));
    }
  }

  void add_outputs(CircuitFile& file) const {
    std::vector<std::vector<WireId>>& values = file.circuit.outputs;
    std::map<std::size_t, std::size_t> starts;  // From a value's first wire to its place.
    std::vector<std::size_t> firsts;
    std::size_t wires = 0;
    for (const Port& port : output_ports_) {
      wires += port.width.value();
      if (wires > max_wires) header_->output_line.fail("the outputs have too many wires");
      starts.emplace(port.wire, firsts.size());
      firsts.push_back(values.size());
      const std::size_t length =
          file.output_lengths.emplace_back(length_of(port, file.circuit.domain, values.size()));
      for (std::size_t k = 0; k < port.width; ++k) {
        const auto written = find(port.wire + k);
        if (!written)
          header_->output_line.fail(fmt::format(
              "output wire {} is never written{}", port.wire + k,
              from_circom() ? "; circom-2-arithc leaves one so where two outputs are one signal"
                            : ""));
        (k < length ? values.emplace_back() : values.back()).push_back(*written);
      }
    }
    for (std::size_t i = 0; i < info_->outputs.size(); ++i) {
      const Port& port = info_->outputs[i];
      const std::size_t place = port.width ? i : starts.at(port.wire);
      for (std::size_t k = 0; k < file.output_lengths[place]; ++k)
        file.names.outputs[name_in(port, k, file.output_lengths[place])] = firsts[place] + k;
    }
  }

  [[nodiscard]] std::optional<WireId> find(std::size_t wire) const {
    const auto after = static_cast<std::size_t>(
        std::ranges::upper_bound(ports_, wire, {}, &Port::wire) - ports_.begin());
    if (after > 0 && wire - ports_[after - 1].wire < ports_[after - 1].width)
      return WireId(firsts_[after - 1] + wire - ports_[after - 1].wire);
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

  const Header* header_;
  const CircuitInfo* info_;
  std::optional<IntegerType> type_;
  std::vector<Port> ports_;  // The inputs.
  std::vector<Port> output_ports_;
  std::vector<std::size_t> firsts_;  // The first wires of the inputs here.
  std::size_t inputs_ = 0;
  std::optional<Domain> domain_;
  std::unordered_map<std::size_t, WireId> written_;
  std::vector<Gate> gates_;
  std::vector<IntegerCircuit::Step> steps_;
};

}  // namespace
}  // namespace bristol

CircuitFile read_bristol(std::string_view text, const CircuitInfo& info,
                         std::optional<IntegerType> type) {
  if (type) validate(IntegerCircuit{*type});
  bristol::Lines lines(text);
  const bristol::Header header = read_header(lines);

  bristol::Assembler assembler(header, info, type);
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
  return assembler.finish();
}

}  // namespace qmpc
