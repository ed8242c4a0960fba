#pragma once

// Properties of a protocol of your own, as GoogleTest tests. See docs/own-protocols.md.

#include <any>
#include <map>
#include <ostream>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "impl/hybrid/idealised.hpp"
#include "impl/runtime/simulator/cost.hpp"
#include "library/harness/protocol.hpp"
#include "runs/view_method.hpp"

namespace qmpc {

inline std::ostream& operator<<(std::ostream& out, Element x) { return out << x.residue; }
inline std::ostream& operator<<(std::ostream& out, Share x) { return out << x.value; }
inline std::ostream& operator<<(std::ostream& out, SeatId seat) {
  return out << "seat " << seat.value();
}

}  // namespace qmpc

// Uniform, or else small. Inputs are taken modulo the prime of the run.
template <>
struct rc::Arbitrary<qmpc::Element> {
  static rc::Gen<qmpc::Element> arbitrary();
};

namespace qmpc::test {

// All n parties form one committee, in which party i has seat i - 1.
using BySeat = std::map<SeatId, Values>;

// What one seat runs: a coroutine that takes a Seat and goes in rounds, or one that takes a
// Channel. Its arguments outlive it, so it may take them by reference.
template <class Result, class Given>
struct Code {
  using InRounds = std::function<Task<Result>(Seat&, Blocks&, const Committee&, Given&)>;
  using OnEvents =
      std::function<Task<Result>(const Channel&, AsyncBlocks&, const Committee&, Given&)>;

  Code() = default;
  template <class Function>
    requires(!std::same_as<Function, Code>)
  Code(Function function) {
    if constexpr (std::convertible_to<Function, InRounds>) {
      in_rounds = std::move(function);
    } else if constexpr (std::convertible_to<Function, OnEvents>) {
      on_events = std::move(function);
    } else {
      static_assert(!std::same_as<Function, Function>,
                    "qmpc: a protocol is Task<Values>(Seat&, Blocks&, Committee, Values) or "
                    "Task<Values>(Channel, AsyncBlocks&, Committee, Values); a simulator gives "
                    "Task<> and takes IdealWorld& in place of the Values");
    }
  }
  explicit operator bool() const { return in_rounds || on_events; }

  InRounds in_rounds;
  OnEvents on_events;
};

// From a seat's input to its output.
using Protocol = Code<Values, const Values>;

// One run, as a property sees it afterwards.
struct Run {
  Committee committee;
  Field field;
  std::set<SeatId> corrupt{};
  BySeat inputs{};   // A corrupt seat need not have used its own.
  BySeat outputs{};  // Of the honest seats that have finished.
  Cost cost{};

  [[nodiscard]] bool honest(SeatId seat) const { return !corrupt.contains(seat); }
};

// All that a simulator can reach. It plays every honest seat, and has no honest input.
class IdealWorld {
 public:
  virtual ~IdealWorld() = default;
  // The corrupt seats, with the inputs that they were given.
  [[nodiscard]] virtual const BySeat& corrupt_inputs() const = 0;
  // Runs the functionality with these in place of corrupt inputs, and gives the corrupt outputs.
  // Only the first call counts, so a simulator cannot rewind.
  virtual const BySeat& call(const BySeat& chosen) = 0;

  // All honest seats call these two in the same round, with shares of degree f. They take no round.
  // The first gives the secrets. The second gives shares of `wanted` that fit the corrupt shares.
  virtual Task<Values> peek(Seat& me, std::vector<Share> shares) = 0;
  virtual Task<std::vector<Share>> steer(Seat& me, std::vector<Share> shares, Values wanted) = 0;

  // One object for all the seats of this run, always of the same type.
  template <class T>
  T& shared() {
    return shared_.has_value() ? std::any_cast<T&>(shared_) : shared_.emplace<T>();
  }

 private:
  std::any shared_;
};

// When it returns, its seat gets the functionality's output.
using Simulator = Code<void, IdealWorld>;

// A claim of privacy: either a functionality and a simulator, or other inputs.
struct Views {
  std::function<BySeat(const Field& field, const BySeat& inputs, Tape& coins)> functionality{};
  Simulator simulator{};
  // Inputs that the adversary must be unable to tell from the run's. Only honest ones may differ.
  std::function<BySeat(const Run& run)> other_inputs{};
  ViewMethod method = ViewMethod::exact;
};

// Draws the inputs of all seats, in their order.
using Inputs = std::function<rc::Gen<std::vector<Values>>(std::size_t parties, Field field)>;

// Every seat draws its input from this generator, of Values, of an Element or of an integer.
template <class T>
Inputs each(rc::Gen<T> input) {
  return [input](std::size_t parties, const Field& field) {
    const auto as_values = [field](T drawn) -> Values {
      if constexpr (std::signed_integral<T>) {
        return {field.of(drawn)};
      } else if constexpr (std::integral<T>) {
        return {Element{drawn}};
      } else {
        return {std::move(drawn)};
      }
    };
    return rc::gen::container<std::vector<Values>>(parties, rc::gen::map(input, as_values));
  };
}

// It may use GoogleTest's EXPECT and ASSERT, and RC_ASSERT, or give a bool or an AssertionResult.
struct Invariant {
  Invariant() = default;
  template <std::invocable<const Run&> Function>
  Invariant(Function function)
      : holds([function](const Run& run) mutable {
          if constexpr (std::is_void_v<std::invoke_result_t<Function, const Run&>>) {
            function(run);
            return ::testing::AssertionSuccess();
          } else {
            return ::testing::AssertionResult(function(run));
          }
        }) {}

  std::function<::testing::AssertionResult(const Run&)> holds;
};

struct Property {
  Protocol protocol{};
  // Broken variants by name. The property holds only if each is caught.
  std::vector<std::pair<std::string, Protocol>> controls{};
  Inputs inputs{};  // Without it, each seat has one arbitrary element.

  std::size_t min_parties = 4;
  std::size_t max_parties = 10;
  std::function<std::size_t(std::size_t parties)> tolerated{};  // f; without it, (n - 1) / 3.
  Idealised ideal{};                 // The blocks that a trusted party plays.
  std::optional<Network> network{};  // Code that takes a Channel can also run in rounds.
  std::optional<std::uint64_t> prime{};

  Invariant invariant{};
  // Whether all honest seats owe an output; without it they always do.
  std::function<bool(const Run& run)> must_finish{};
  std::optional<Views> views{};

  bool passive = false;   // Corrupt parties only watch.
  bool monitored = true;  // See the monitor in docs/evidence.md.
  // A run is cut once the honest parties have taken so many steps, or sent so many messages.
  std::size_t max_steps = 2'000'000;
  std::optional<std::size_t> trials{};  // Without it 10000, or 50 if views are compared.
};

// Tries saved failures and then generated attacks. A new failure is shrunk and saved.
[[nodiscard]] ::testing::AssertionResult holds(const Property& property);

// In place of GoogleTest's main. It adds the options of `qmpc test` and `qmpc replay`.
[[nodiscard]] int main(int argc, char** argv);

}  // namespace qmpc::test

namespace qmpc::kit {

using qmpc::Ideal, qmpc::Network, qmpc::ViewMethod;
namespace test = qmpc::test;

}  // namespace qmpc::kit
