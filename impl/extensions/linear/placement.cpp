#include "impl/extensions/linear/placement.hpp"

#include <algorithm>

#include <boost/container/small_vector.hpp>

#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/circuits/fan_out.hpp"

namespace qmpc {

// Greedy, in the order of the gates.
class Placement::Builder {
 public:
  Builder(const Circuit& circuit, Clients clients, Placement& placement)
      : out_(&placement),
        readers_(count_readers(circuit)),
        most_(most_gates(circuit.gates.size(), placement.parts_.size())) {
    copies_.reserve(circuit.wires());
    for (std::size_t i = 0; i < placement.parts_.size(); ++i) loads_.emplace(0, i + 1);
    for (std::size_t i = 0; i < circuit.input_widths.size(); ++i) {
      const QuorumId home = clients.quorum_of(PartyId(i + 1));
      std::vector<std::size_t>& wires = part(home).circuit.input_widths;
      wires.resize(1);
      for (std::size_t k = 0; k < circuit.input_widths[i]; ++k)
        add_wire({home, WireId(wires[0]++), 0});
    }
  }

  void place(Gate gate) {
    const QuorumId i = choose(gate);
    std::uint32_t ready = 0;
    for (const auto& [read, wire] :
         {std::pair(gate.reads_a(), &gate.a), {gate.reads_b(), &gate.b}}) {
      const Copy copy = read ? fetch(*wire, i) : Copy();
      *wire = copy.local;
      ready = std::max(ready, copy.ready);
    }
    Part& own = part(i);
    if (gate.multiplies()) {
      ready = ready / 2 * 2 + 2;
      ++own.products;
    }
    ProductLayer& layer = step(i, ready).gates;
    (gate.multiplies() ? layer.products : layer.linear).push_back(own.circuit.gates.size());
    add_wire({i, append(i, gate), ready});
    auto entry = loads_.extract({own.gates, i});
    entry.value().first = ++own.gates;
    loads_.insert(std::move(entry));
  }

  void finish(const std::vector<WireId>& outputs) {
    const std::size_t last = (out_->steps_.empty() ? 0 : *out_->steps_.rbegin()) + 1;
    for (const WireId wire : outputs) {
      const Copy& home = copies_[wire.value()].front();
      if (part(home.quorum).outputs.contains(wire)) continue;
      part(home.quorum).outputs[wire] = move(home, home.quorum, last | 1U);
    }
  }

 private:
  struct Copy {
    QuorumId quorum;
    WireId local;
    std::uint32_t ready = 0;  // After this step.
  };

  Part& part(QuorumId i) { return out_->parts_[i.value() - 1]; }
  Step& step(QuorumId i, std::size_t number) {
    out_->steps_.insert(number);
    return part(i).steps[number];
  }
  WireId append(QuorumId i, const Gate& gate) {
    part(i).circuit.gates.push_back(gate);
    return WireId(part(i).circuit.wires() - 1);
  }
  void add_wire(const Copy& home) {
    copies_.emplace_back(1, home);
    out_->homes_.push_back(home.quorum);
  }

  static std::uint64_t key(WireId wire, QuorumId i) { return wire.value() << 32U | i.value(); }
  [[nodiscard]] const Copy* find(WireId wire, QuorumId i) const {
    const auto& copies = copies_[wire.value()];
    if (copies.front().quorum == i) return &copies.front();
    const auto found = later_copies_.find(key(wire, i));
    return found == later_copies_.end() ? nullptr : &copies[found->second];
  }

  // A wire with many readers has to travel anyway, so its move counts for little.
  [[nodiscard]] QuorumId choose(const Gate& gate) const {
    const std::vector<WireId> children = gate.children();
    const auto cost = [&](QuorumId i) {
      double moves = 0;
      for (const WireId child : children)
        moves += find(child, i) != nullptr ? 0 : 1 / static_cast<double>(readers_[child.value()]);
      return std::pair(moves, out_->part(i).gates);
    };
    QuorumId best = loads_.begin()->second;
    for (const WireId child : children) {
      for (const Copy& copy : {copies_[child.value()].front(), copies_[child.value()].back()}) {
        if (out_->part(copy.quorum).gates < most_ && cost(copy.quorum) < cost(best))
          best = copy.quorum;
      }
    }
    return best;
  }

  // The holders of a wire form a tree.
  Copy fetch(WireId wire, QuorumId i) {
    if (const Copy* held = find(wire, i)) return *held;
    auto& copies = copies_[wire.value()];
    const Copy source = copies[(copies.size() - 1) / max_fan_out];
    const std::uint32_t ready = (source.ready + 1) | 1U;
    later_copies_[key(wire, i)] = copies.size();
    return copies.emplace_back(Copy{i, move(source, i, ready), ready});
  }

  WireId move(const Copy& source, QuorumId to, std::size_t number) {
    std::vector<Move>& moves = out_->moves_;
    std::vector<std::size_t>& incoming = step(to, number).incoming;
    auto batch = std::ranges::find_if(
        incoming, [&](std::size_t other) { return moves[other].from == source.quorum; });
    if (batch == incoming.end()) {
      step(source.quorum, number).outgoing.push_back(moves.size());
      batch = incoming.insert(batch, moves.size());
      moves.push_back({source.quorum, to, number});
    }
    ++part(source.quorum).moved;
    moves[*batch].sources.push_back(source.local);
    return moves[*batch].targets.emplace_back(append(to, {}));
  }

  Placement* out_;
  std::vector<std::size_t> readers_;
  std::size_t most_;
  std::vector<boost::container::small_vector<Copy, 2>> copies_;  // By wire; its home is the first.
  HashMap<std::uint64_t, std::size_t> later_copies_;
  std::set<std::pair<std::size_t, QuorumId>> loads_;
};

Placement::Placement(const Circuit& circuit, Clients clients) : parts_(clients.quorums) {
  Builder builder(circuit, clients, *this);
  for (const Gate& gate : circuit.gates) builder.place(gate);
  builder.finish(circuit.output_wires());
}

std::size_t Placement::most_gates(std::size_t gates, std::size_t quorums) {
  const std::size_t even = (gates + quorums - 1) / quorums;
  return even + even / 8 + 1;
}

}  // namespace qmpc
