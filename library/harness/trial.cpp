#include "library/harness/trial.hpp"

#include "adversaries/recipe.hpp"
#include "properties/views/compare.hpp"
#include "runs/words.hpp"

rc::Gen<qmpc::Element> rc::Arbitrary<qmpc::Element>::arbitrary() {
  const auto uniform =
      gen::resize(kNominalSize, gen::inRange<std::uint64_t>(0, qmpc::default_prime));
  const auto small = gen::resize(kNominalSize, gen::inRange<std::uint64_t>(0, 3));
  return gen::construct<qmpc::Element>(
      gen::weightedOneOf<std::uint64_t>({{1, small}, {3, uniform}}));
}

namespace qmpc::test {
namespace {

constexpr std::size_t most_parties = 256;

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw InputError(otherwise);
}

bool needs_small_field(const Property& p) {
  return p.views &&
         (p.views->method == ViewMethod::exhaustive || p.views->method == ViewMethod::sampled);
}

void validate_network(const Property& p) {
  const bool in_rounds = static_cast<bool>(p.protocol.in_rounds);
  require(!in_rounds || p.network == Network::sync,
          "a protocol that takes a Seat goes in rounds, and needs a synchronous network");
  require(in_rounds || p.network == Network::async || p.ideal.empty(),
          "the ideal blocks of a protocol that takes a Channel need an asynchronous network");
  for (const Ideal part : p.ideal) {
    require(part == Ideal::ba || part == Ideal::vss || part == Ideal::cmpc ||
                (part == Ideal::coin && !in_rounds),
            fmt::format("this protocol can call no block '{}'", name_of(part, ideal_names)));
  }
  for (const auto& [name, control] : p.controls) {
    require(
        !name.empty() && name.find_first_of("/. ") == std::string::npos && name != one_seat_more,
        fmt::format("a control cannot be named {}", excerpt(name)));
    require(control && static_cast<bool>(control.in_rounds) == in_rounds,
            fmt::format("the control {} must take what the protocol takes", excerpt(name)));
  }
}

void validate_views(const Property& p) {
  const Views& v = p.views.value();
  require(v.other_inputs ? !v.functionality && !v.simulator : v.functionality && v.simulator,
          "views need either a functionality and a simulator, or other_inputs");
  require(!v.simulator ||
              static_cast<bool>(v.simulator.in_rounds) == static_cast<bool>(p.protocol.in_rounds),
          "the simulator must take a Seat or a Channel as the protocol does");
  require(needs_small_field(p) || p.prime.value_or(default_prime) >> 60U != 0,
          "this method of comparing views needs a prime above 2^60");
}

}  // namespace

Subject Subject::of(Property p) {
  require(static_cast<bool>(p.protocol), "the property has no protocol");
  require(p.min_parties >= 2 && p.min_parties <= p.max_parties && p.max_parties <= most_parties,
          fmt::format("the parties must range within 2 to {}, and not from {} to {}", most_parties,
                      p.min_parties, p.max_parties));
  require(p.trials != 0U && p.max_steps >= 100, "a property needs a trial, and 100 steps");
  if (!p.tolerated) p.tolerated = threshold::tolerated<std::size_t>;
  if (!p.inputs) p.inputs = each(rc::gen::arbitrary<Element>());
  if (!p.network) p.network = p.protocol.in_rounds ? Network::sync : Network::async;
  validate_network(p);
  if (p.views) validate_views(p);

  Subject subject{std::move(p)};
  const Property& own = subject.property;
  for (std::size_t n = own.min_parties; n <= own.max_parties; ++n) {
    require(own.tolerated(n) < n,
            fmt::format("f = {} leaves no honest party among {}", own.tolerated(n), n));
    require(!own.views || own.tolerated(n) > 0,
            fmt::format("among {} parties f is 0, so there is no view to compare", n));
    const std::uint64_t prime = Field(subject.prime(n)).prime();
    require(
        !own.views || own.views->method != ViewMethod::sampled || prime <= largest_sampled_prime,
        fmt::format("views are sampled in a field of at most {}, and not of {}",
                    largest_sampled_prime, prime));
  }
  return subject;
}

std::vector<std::string> Subject::control_names() const {
  std::vector<std::string> names;
  names.reserve(property.controls.size() + 1);
  for (const auto& [name, code] : property.controls) names.push_back(name);
  names.emplace_back(one_seat_more);
  return names;
}

Subject Subject::broken_by(const std::string& name) const {
  require(
      name.empty() || std::ranges::count(control_names(), name) > 0,
      fmt::format("it has no control {}, but {}", excerpt(name), fmt::join(control_names(), ", ")));
  Subject broken{property, name};
  for (const auto& [its, code] : property.controls) {
    if (its == name) broken.property.protocol = code;
  }
  return broken;
}

Committee Subject::committee(std::size_t n) const { return {n, property.tolerated(n)}; }

std::uint64_t Subject::prime(std::size_t n) const {
  if (property.prime || !needs_small_field(property)) return property.prime.value_or(default_prime);
  std::uint64_t prime = n + 1;
  while (!is_prime(prime)) ++prime;
  return prime;
}

bool Subject::beyond_threshold() const { return control == one_seat_more; }

std::string party_in(SeatId seat) {
  return fmt::format("P{} (seat {})", seat.value() + 1, seat.value());
}

std::string text_of(const BySeat& values) {
  std::vector<std::string> words;
  for (const auto& [seat, own] : values) {
    std::vector<std::uint64_t> residues;
    for (const Element value : own) residues.push_back(value.residue);
    words.push_back(fmt::format("P{}=[{}]", seat.value() + 1, fmt::join(residues, " ")));
  }
  return words.empty() ? "none" : fmt::to_string(fmt::join(words, " "));
}

Run run_of(const Subject& subject, const Trial& trial) {
  const Conditions& c = trial.conditions;
  Run run{subject.committee(c.n), Field(c.prime)};
  for (const PartyId party : c.corrupt) run.corrupt.insert(seat_of(party));
  for (const SeatId seat : run.committee.members()) run.inputs[seat] = trial.inputs[seat.value()];
  return run;
}

}  // namespace qmpc::test
