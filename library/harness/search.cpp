#include "library/harness/search.hpp"

#include "adversaries/corruption.hpp"
#include "adversaries/recipe.hpp"
#include "runs/words.hpp"

namespace qmpc::test {
namespace {

Attack draw_attack(const Property& p, const Pick& pick, std::uint64_t seed) {
  const bool linear =
      p.views && (p.views->method == ViewMethod::exact || p.views->method == ViewMethod::relations);
  const Target target{.network = p.network.value(), .branches = !linear};
  AttackRecipe recipe;
  for (std::size_t left = pick(0, 4); left > 0; --left)
    recipe.ploys.push_back(pick_ploy(target, pick));
  for (std::size_t left = pick(0, 6); left > 0; --left) {
    const Bytes rule = pick_rule(pick);
    recipe.rules.insert(recipe.rules.end(), rule.begin(), rule.end());
  }
  recipe.pick_mix(pick);
  Attack attack = recipe.attack(target, seed, false);
  // These keep up one lie through a whole run, which further moves mostly spoil.
  const std::size_t alone = pick(0, 7);
  if (alone == 0) attack = {{Tactic::twins}};
  if (alone == 0 && target.network == Network::async && seed % 4 != 0)
    attack.push_back({Tactic::split_brain});
  if ((alone == 1 || alone == 2) && target.network == Network::async && target.branches)
    attack = {{Tactic::coin_split}};
  if (p.passive) std::erase_if(attack, std::not_fn(is_passive));
  return attack;
}

std::vector<Values> in_field(std::vector<Values> inputs, const Conditions& c) {
  if (inputs.size() != c.n)
    throw InputError(
        fmt::format("the generator gave {} inputs for {} parties", inputs.size(), c.n));
  for (Values& input : inputs) {
    for (Element& value : input) value.residue %= c.prime;
  }
  return inputs;
}

class Shrinker {
 public:
  Shrinker(const Subject& subject, Drawn failure, const std::function<bool(const Trial&)>& fails)
      : subject_(&subject), best_(std::move(failure)), fails_(&fails) {}

  Trial run() {
    const Breaks breaks = std::bind_front(&Shrinker::attacks_by, this);
    fewer_parties();
    while (with_fewer_moves(best_.trial.conditions.attack, breaks) || fewer_corrupt() ||
           with_plainer_moves(best_.trial.conditions.attack, breaks)) {
    }
    const Drawn drawn = best_;
    simpler(&Trial::inputs, drawn.inputs);
    if (drawn.trial.conditions.has_twins()) simpler(&Trial::twin_inputs, drawn.twin_inputs);
    return best_.trial;
  }

 private:
  bool takes(Drawn candidate) {
    if (!(*fails_)(candidate.trial)) return false;
    best_ = std::move(candidate);
    return true;
  }

  // Nothing of a run carries over to another size but its attack. So each smaller size gets a short
  // search of its own, half of it with that attack.
  void fewer_parties() {
    const Property& p = subject_->property;
    const Conditions first = best_.trial.conditions;
    const std::size_t tries = p.views ? 20 : 2000;
    for (std::size_t n = p.min_parties; n < first.n; n += 1 + n / 12) {
      for (std::size_t k = 0; k < tries; ++k) {
        Drawn candidate = draw(*subject_, first.seed, k, n);
        if (k % 2 == 0) candidate.trial.conditions.attack = first.attack;
        if (takes(std::move(candidate))) return;
      }
    }
  }

  bool attacks_by(const Attack& attack, std::size_t tries) {
    Drawn candidate = best_;
    candidate.trial.conditions.attack = attack;
    // A small protocol is quick, and a lie in it often works at only one seed in many.
    for (std::size_t k = 0; k < tries * (subject_->property.views ? 1 : 50);
         ++k, ++candidate.trial.conditions.seed) {
      if (takes(candidate)) return true;
    }
    return false;
  }

  bool fewer_corrupt() {
    const PartySet corrupt = best_.trial.conditions.corrupt;
    return corrupt.size() > (subject_->property.views ? 1 : 0) &&
           std::ranges::any_of(corrupt, [&](PartyId party) {
             Drawn candidate = best_;
             candidate.trial.conditions.corrupt.erase(party);
             return takes(std::move(candidate));
           });
  }

  // RapidCheck halves a number bit by bit, so there is a limit on the tries.
  void simpler(std::vector<Values> Trial::* inputs, const std::optional<DrawnInputs>& drawn) {
    if (!drawn) return;
    std::size_t tries = subject_->property.views ? 100 : 3000;
    for (auto options = drawn->shrinks(); tries-- > 0;) {
      const auto next = options.next();
      if (!next) return;
      Drawn candidate = best_;
      candidate.trial.*inputs = in_field(next->value(), best_.trial.conditions);
      if (takes(std::move(candidate))) options = next->shrinks();
    }
  }

  const Subject* subject_;
  Drawn best_;
  const std::function<bool(const Trial&)>* fails_;
};

}  // namespace

Drawn draw(const Subject& subject, std::uint64_t seed, std::size_t k,
           std::optional<std::size_t> n) {
  const Property& p = subject.property;
  Stream stream(seed, "own protocol", k);
  const Pick pick = [&](std::size_t low, std::size_t high) {
    return low + stream.below(high - low + 1);
  };
  Conditions c;
  // Small sizes are quick, so they come oftener.
  c.n = pick(p.min_parties, p.max_parties);
  c.n = n.value_or(std::min(c.n, pick(p.min_parties, p.max_parties)));
  c.prime = subject.prime(c.n);
  c.seed = stream.word() >> 24U;
  c.network = p.network.value();
  c.idealised = p.ideal;
  c.monitored = p.monitored && !subject.beyond_threshold();
  std::size_t t = subject.committee(c.n).f;
  if (subject.beyond_threshold()) {
    t = std::min(t + 1, c.n - 1);
  } else if (pick(0, 7) == 0) {
    t = pick(p.views ? 1 : 0, t);
  }
  c.corrupt = corrupt_at_random(c.n, t, c.seed);
  // The first seat often leads, and so is corrupt half the time.
  if (pick(0, 1) == 0 && t > 0 && c.corrupt.emplace(1).second)
    c.corrupt.erase(std::prev(c.corrupt.end()));
  c.attack = draw_attack(p, pick, c.seed);

  // RapidCheck's ranges and containers grow with its size.
  const int size = pick(0, 1) == 0 ? rc::kNominalSize : static_cast<int>(pick(0, rc::kNominalSize));
  const rc::Gen<std::vector<Values>> inputs = p.inputs(c.n, Field(c.prime));
  const DrawnInputs own = inputs(rc::Random(stream.word()), size);
  const DrawnInputs others = inputs(rc::Random(stream.word()), rc::kNominalSize);
  return {{c, in_field(own.value(), c), in_field(others.value(), c)}, own, others};
}

Trial shrunk(const Subject& subject, Drawn failure,
             const std::function<bool(const Trial&)>& fails) {
  return Shrinker(subject, std::move(failure), fails).run();
}

}  // namespace qmpc::test
