#include "properties/costs/async_model.hpp"

#include "impl/blocks/async/one_step_aba.hpp"
#include "impl/paper/counting/count_tree.hpp"

namespace qmpc {
namespace {

// What all the seats of some instances of one committee size send together.
class AsyncBill {
 public:
  AsyncBill(Figures& total, const Committee& committee, std::size_t instances)
      : total_(&total),
        k_(real(committee.size)),
        f_(real(committee.f)),
        instances_(real(instances)),
        one_step_(OneStepAba::suits(committee)) {}

  // From each of so many seats to each other member.
  void to_all(double senders, double elements, double skeleton = 1) const {
    const double bytes =
        Envelope::header_bytes + 8 + Payload::header_bytes + 8 * elements + skeleton;
    total_->add({elements, bytes, 1, 0}, instances_ * senders * (k_ - 1));
  }
  void open(double values) const {
    to_all(k_, values);
    compute(k_ * values * (f_ + 1) * (2 * f_ + 1));
  }
  void broadcast(double times, double elements, double skeleton = 1) const {
    to_all(times * (1 + 2 * k_), elements, skeleton);
  }
  // Rows, cross-checks, up to f + 1 lists of confirmations from each seat, and the star.
  void avss(double dealers, double secrets) const {
    to_all(dealers, secrets * (f_ + 1));
    to_all(dealers * k_, secrets);
    to_all(dealers * (f_ + 1), 0, k_);
    broadcast(dealers, 0, k_);
    compute(dealers * secrets * k_ * (f_ + 1) * (k_ + f_ + 1));
  }
  // With one agreement on each dealer.
  void common_sharing(double dealers, double secrets) const {
    avss(dealers, secrets);
    to_all(dealers * k_ * (one_step_ ? 2 : 8), 0, 2);
  }
  void gen_rand(double values) const { common_sharing(k_, values); }
  // The masks of the products, one opening for each layer, the syndromes and the outputs.
  void acmpc(const Batches& layers, double syndromes, double outputs) const {
    double products = 0;
    for (const auto& [width, count] : layers) {
      products += real(width * count);
      for (std::size_t k = 0; k < count; ++k) open(real(width));
    }
    if (products > 0) gen_rand(products * (f_ + 1));
    open(syndromes);
    open(outputs);
  }
  void commitment(std::size_t width, Domain domain) const {
    const auto wires = real(width);
    broadcast(1, wires);
    avss(1, wires);
    if (domain == Domain::bits) acmpc({{width, 1}}, 0, wires);
  }

 private:
  void compute(double operations) const { total_->operations += instances_ * operations; }

  Figures* total_;
  double k_;
  double f_;
  double instances_;
  bool one_step_;
};

void add_gadgets(Figures& total, const Profile& profile, const Committee& quorum, Seating seating) {
  const auto q = real(quorum.size);
  for (const auto& [kind, count] : profile.gadgets) {
    AsyncBill(total, quorum, count).gen_rand(1);
    const AsyncBill gadget(total, gadget_of(quorum, seating, kind).computing(), count);
    const auto children = real(kind.children);
    const double reshared = children + (seating == Seating::paper && kind.children > 0 ? 1 : 0);
    gadget.to_all(children * q, 1);
    gadget.common_sharing(reshared * q, 1);
    gadget.acmpc({{1, kind.multiplies ? 1 : 0}}, reshared * real(quorum.size - quorum.f - 1), 1);
  }
}

}  // namespace

Figures predict_async(const Profile& profile, std::size_t n, std::size_t q, Seating seating) {
  const bool flat = seating == Seating::flat;
  const Committee quorum = flat ? Committee{n, threshold::async_block_tolerated(n)}
                                : Committee::of_quorum(q, Network::async);
  const auto seats = real(quorum.size);
  const auto outputs = real(profile.output_wires());
  Figures total;
  for (const Profile::Owners& owners : profile.inputs)
    AsyncBill(total, quorum, owners.count).commitment(owners.width, profile.domain);
  AsyncBill(total, quorum, n - profile.owners()).commitment(1, profile.domain);
  const AsyncBill each(total, quorum, n);
  if (flat) {
    each.to_all(seats * (OneStepAba::suits(quorum) ? 2 : 8), 0, 2);
    AsyncBill(total, quorum, 1).acmpc(profile.products, 0, outputs);
  } else {
    // The vote on an input, the destinations of its flags, and then five notes between quorums.
    each.common_sharing(seats, 1);
    each.acmpc({}, 0, seats);
    if (n > 4096 || CountTree(CountParameters::repaired(n, n)).entries().count > 1) {
      each.gen_rand(1);
      each.open(1);
    }
    each.to_all(4 * seats, 0, 4);
    each.to_all(seats + 1, outputs, 4);
    add_gadgets(total, profile, quorum, seating);
    for (const std::size_t wires : profile.outputs) AsyncBill(total, quorum, 3).open(real(wires));
  }
  Figures mean;
  mean.add(total, 1 / real(n));
  return mean;
}

}  // namespace qmpc
