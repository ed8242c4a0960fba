#pragma once

#include "adversaries/recipe.hpp"
#include "properties/engine/family.hpp"
#include "properties/engine/statement.hpp"

namespace qmpc {

// What a scenario is held to.
enum class Judge : std::uint8_t {
  outputs,
  exact_views,
  exhaustive_views,
  sampled_views,
  relations,
  model
};
inline constexpr std::array<std::string_view, 6> judge_names{
    "outputs",       "exact views",        "exhaustive views",
    "sampled views", "relations in views", "the model"};

// The part of a check that can run on any number of generated scenarios, at any size.
struct Property {
  Judge judge = Judge::outputs;
  std::vector<Family> families;
  // The broken variants that it must reject: ids of flaws, or one_seat_more.
  std::vector<std::string> controls;
};

[[nodiscard]] inline Check testable(Check check, Property property) {
  check.property = std::make_shared<const Property>(std::move(property));
  return check;
}

// What a user asks for, in place of a property's own sizes.
struct Wishes {
  std::optional<std::size_t> parties{};
  std::optional<std::size_t> quorum_size{};
  std::optional<std::size_t> gates{};
  std::optional<Network> network{};
  std::string control{};

  [[nodiscard]] bool any() const {
    return parties || quorum_size || gates || network || !control.empty();
  }
};
// Throws InputError, with the reason, if the property cannot take them.
[[nodiscard]] Property fitted(Property property, const Wishes& wishes);

struct Judgement {
  enum class Outcome : std::uint8_t { holds, undecided, fails } outcome = Outcome::holds;
  std::string why{};
  Deviations deviations{};
  BlameLog blames{};

  [[nodiscard]] bool fails() const { return outcome == Outcome::fails; }
};
// Runs the scenario, with the flaw that it names. A comparison of views is left in the scenario, so
// that `replay` can repeat it. One that is `hurried` does not confirm a difference.
[[nodiscard]] Judgement judged(Judge judge, Scenario& scenario, bool hurried = false);
// The judge that a saved scenario names, unless it was held to the model.
[[nodiscard]] Judge judge_of(const Scenario& scenario);
// The smallest failure that can be reached from this one.
[[nodiscard]] Scenario smallest_failure(Judge judge, const Scenario& failure);
// The file of a scenario, with the digest of its run under its flaw.
[[nodiscard]] std::string failure_text(const Scenario& scenario);

}  // namespace qmpc
