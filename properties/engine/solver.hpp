#pragma once

#include <vector>

#include <z3++.h>

#include "properties/engine/statement.hpp"

namespace qmpc {

// Moves one named quantity by one, to show that a proof depends on it.
struct Nudge {
  std::string quantity;
  int by = 0;
};

// Hands a theorem its variables, and passes each quantity that it takes from impl/ through the
// nudge.
class Symbols {
 public:
  Symbols(z3::context& context, Nudge nudge) : context_(&context), nudge_(std::move(nudge)) {}
  [[nodiscard]] z3::expr variable(const char* name) const { return context_->int_const(name); }
  [[nodiscard]] z3::expr number(int value) const { return context_->int_val(value); }
  [[nodiscard]] z3::expr use(const std::string& quantity, const z3::expr& value) const {
    return quantity == nudge_.quantity ? value + nudge_.by : value;
  }

 private:
  z3::context* context_;
  Nudge nudge_;
};

struct Theorem {
  std::string statement;
  std::function<z3::expr(const Symbols&)>
      formula;  // To hold for all integer values of its variables.
};

struct Attempt {
  bool proved = false;
  std::optional<std::string> counterexample;  // Neither is set if the solver gave up.
};

[[nodiscard]] Attempt prove(const Theorem& theorem, const Nudge& nudge = {});

// Theorems about some quantities of impl/. Each nudge must make one of them false.
struct Theory {
  std::string scope;
  std::vector<Theorem> theorems;
  std::vector<Nudge> nudges;
};

[[nodiscard]] Check proof_of(const std::string& id, Theory (*theory)());

}  // namespace qmpc
