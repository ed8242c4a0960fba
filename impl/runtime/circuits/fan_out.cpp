#include "impl/runtime/circuits/fan_out.hpp"

#include "impl/runtime/circuits/gates.hpp"

namespace qmpc {

std::vector<std::size_t> count_readers(const Circuit& circuit) {
  std::vector<std::size_t> readers(circuit.wires());
  for (const Gate& gate : circuit.gates) {
    for (const WireId child : gate.children()) ++readers[child.value()];
  }
  return readers;
}

Circuit limit_fan_out(const Circuit& circuit) {
  const std::vector<std::size_t> readers = count_readers(circuit);
  const std::size_t inputs = circuit.input_wires();
  Circuit limited{circuit.domain,  circuit.input_widths, {},
                  circuit.outputs, circuit.receivers,    circuit.bit_inputs};

  // Each wire becomes a tree in level order: node 0 is the wire, and the others are copies. Outlet
  // k hangs on node k / max_fan_out. The first outlets feed the copies, and the rest the readers.
  struct Tree {
    WireId root;
    std::size_t first_copy = 0;
    std::size_t outlets_used = 0;

    WireId take_outlet() {
      const std::size_t node = outlets_used++ / max_fan_out;
      return node == 0 ? root : WireId(first_copy + node - 1);
    }
  };
  std::vector<Tree> trees;
  const auto plant = [&](WireId root) {
    const std::size_t wanted = readers[trees.size()];
    Tree& tree = trees.emplace_back(root, inputs + limited.gates.size());
    for (std::size_t free = max_fan_out; free < wanted; free += max_fan_out - 1) {
      limited.gates.push_back(gates::copy(tree.take_outlet()));
    }
  };

  for (std::size_t wire = 0; wire < inputs; ++wire) plant(WireId(wire));
  for (Gate gate : circuit.gates) {
    std::vector<WireId> children = gate.children();
    for (WireId& child : children) child = trees[child.value()].take_outlet();
    gate.a = children.empty() ? WireId() : children.front();
    gate.b = children.empty() ? WireId() : children.back();
    limited.gates.push_back(gate);
    plant(WireId(inputs + limited.gates.size() - 1));
  }
  for (auto& value : limited.outputs) {
    for (WireId& wire : value) wire = trees[wire.value()].root;
  }
  return limited;
}

}  // namespace qmpc
