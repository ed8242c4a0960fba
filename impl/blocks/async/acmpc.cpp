#include "impl/blocks/async/acmpc.hpp"

#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {

Acmpc::Acmpc(const Channel& me, AsyncBlocks& tools, AsyncTask task)
    : me_(me), task_(std::move(task)) {
  const Committee& committee = task_.committee;
  std::size_t dealt_values = 0;
  for (const AsyncInput& input : task_.inputs) {
    const Channel own = me.child(0).child(sharings_.size()).labelled(Purpose::cmpc_input);
    sharings_.push_back(task_.is_held(input)
                            ? nullptr
                            : &me.make<CommonSharing>(own, tools, committee, input.holders,
                                                      input.wires, input.may_omit));
    dealt_values += input.holders.count * input.wires;
  }
  if (!committee.contains(me.id())) return;

  std::size_t products = 0;
  for (const ProductLayer& layer : product_layers(task_.shape)) {
    if (layer.products.empty()) continue;
    products += layer.products.size();
    const Channel own = me.child(1).child(products_.size()).labelled(Purpose::product);
    products_.push_back(&me.make<AvssReconst>(
        own, committee, threshold::product_degree(committee.f), layer.products.size()));
  }
  if (products > 0) masks_ = &tools.gen_rand(me.child(2), committee, products * (committee.f + 1));
  syndromes_ = &me.make<AvssReconst>(me.child(3), committee, committee.f, dealt_values);
  outputs_ =
      &me.make<AvssReconst>(me.child(4), committee, committee.f, task_.shape.output_wires().size());
}

void Acmpc::provide(const std::vector<Share>& mine) {
  for (std::size_t i = 0; i < sharings_.size(); ++i) {
    if (!task_.inputs[i].holders.contains(me_.id())) continue;
    if (sharings_[i] == nullptr) {
      held_.set(mine);
    } else {
      sharings_[i]->deal(mine).then([this] { provided.set({}); });
    }
  }
}

Task<Acmpc::Gathered> Acmpc::gather() {
  Gathered gathered;
  for (std::size_t i = 0; i < sharings_.size(); ++i) {
    const AsyncInput& input = task_.inputs[i];
    if (sharings_[i] == nullptr) {
      gathered.held = co_await held_.wait();
      continue;
    }
    const Dealt dealt = co_await sharings_[i]->agreed();
    if (input.degree) {
      gathered.resharings.push_back(
          Resharing::of(input.holders, *input.degree, input.wires, dealt));
      continue;
    }
    for (std::size_t h = 0; h < dealt.size(); ++h) {
      gathered.resharings.push_back(Resharing::of({input.holders[h].value(), 1}, 0, input.wires,
                                                  std::span(dealt).subspan(h, 1)));
    }
  }
  co_return gathered;
}

// As in CMPC. Holders who were left out are erasures.
Task<> Acmpc::remove_wrong_holders(Gathered& gathered) {
  syndromes_->open(syndrome_shares(me_.field(), gathered.resharings));
  const Values syndromes = co_await syndromes_->secrets.wait();
  for (const SeatId holder : erase_wrong_holders(me_.field(), syndromes, gathered.resharings))
    me_.blame(holder, Offence::wrong_input);
}

std::vector<Share> Acmpc::input_shares(const Gathered& gathered) const {
  std::vector<Share> wires;
  auto next = gathered.resharings.begin();
  for (const AsyncInput& input : task_.inputs) {
    for (std::size_t part = 0; part < (input.degree ? 1 : input.holders.count); ++part) {
      const std::vector<Share> shares =
          task_.is_held(input) ? gathered.held : (next++)->recombine(me_.field());
      wires.insert(wires.end(), shares.begin(), shares.end());
    }
  }
  return wires;
}

// Each seat opens a b + sum of x^k r_k(x), a uniform polynomial of degree 2f through a b + r_0.
// With f < q/4 that degree can be decoded, so no product needs a proof.
Task<std::vector<Share>> Acmpc::output_shares(const Circuit& circuit, std::vector<Share> wires) {
  const Field& field = me_.field();
  const std::size_t width = task_.committee.f + 1;
  Values masks;
  if (masks_ != nullptr) {
    for (const Share share : co_await masks_->wait()) masks.push_back(share.value);
  }
  std::span<const Element> unused = masks;
  auto opening = products_.begin();
  wires.resize(wires.size() + circuit.gates.size());
  for (const ProductLayer& layer : product_layers(circuit)) {
    std::vector<Share> products;
    for (const std::size_t g : layer.products) {
      const Element mask =
          evaluate(field, unused.subspan(products.size() * width, width), me_.point());
      products.push_back({field.mul_add(wires[circuit.gates[g].a.value()].value,
                                        wires[circuit.gates[g].b.value()].value, mask)});
    }
    if (!products.empty()) {
      (*opening)->open(products);
      const Values opened = co_await (*opening++)->secrets.wait();
      for (std::size_t k = 0; k < opened.size(); ++k)
        products[k] = {field.sub(opened[k], unused[k * width])};
      unused = unused.subspan(opened.size() * width);
    }
    finish_layer(field, circuit, layer, products, wires);
  }
  std::vector<Share> outputs;
  for (const WireId wire : circuit.output_wires()) outputs.push_back(wires[wire.value()]);
  co_return outputs;
}

Task<Values> Acmpc::open_outputs(std::vector<Share> shares) {
  outputs_->open(std::move(shares));
  co_return co_await outputs_->secrets.wait();
}

Task<Values> Acmpc::compute(const Circuit& circuit) {
  Gathered gathered = co_await gather();
  co_await remove_wrong_holders(gathered);
  std::vector<Share> shares = co_await output_shares(circuit, input_shares(gathered));
  co_return co_await open_outputs(std::move(shares));
}

}  // namespace qmpc
