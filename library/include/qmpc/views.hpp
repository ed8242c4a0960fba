#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include <qmpc/adversary.hpp>

#pragma GCC visibility push(default)
namespace qmpc::api {

// Real against ideal, for a synchronous protocol of your own.

using ByParty = std::map<PartyId, Values>;

// All that one party can touch.
class Party {
 public:
  virtual ~Party() = default;
  [[nodiscard]] virtual PartyId id() const = 0;
  [[nodiscard]] virtual std::vector<PartyId> everybody() const = 0;
  [[nodiscard]] virtual std::size_t round() const = 0;  // From 0.
  [[nodiscard]] virtual const Field& field() const = 0;
  // Throws Error if a simulator asks.
  [[nodiscard]] virtual const Values& input() const = 0;
  // Uniform. Views are compared over these draws, so use no other randomness.
  virtual Element random() = 0;
  // Of several messages to one party in one round, the first counts.
  virtual void send(PartyId to, const Values& values) = 0;
  // What it sent in the round before, if that was a list of this many field elements.
  [[nodiscard]] virtual std::optional<Values> heard(PartyId from, std::size_t count) const = 0;
  // A simulator's is ignored: the honest outputs of the ideal world are the functionality's.
  virtual void output(const Values& values) = 0;
};

// One party's code and state.
class Protocol {
 public:
  virtual ~Protocol() = default;
  virtual void play_round(Party& me) = 0;
};

// From all inputs, and coins, to all outputs.
using Functionality = std::function<ByParty(const Field& field, const ByParty& inputs,
                                            const std::function<Element()>& coin)>;

// All that a simulator can reach of the ideal world.
class Ideal {
 public:
  virtual ~Ideal() = default;
  // The corrupt parties, with the inputs that they were given.
  [[nodiscard]] virtual const ByParty& corrupt_inputs() const = 0;
  // Runs the functionality with these inputs for corrupt parties, and gives their outputs. Only the
  // first call counts, so a simulator cannot rewind.
  virtual ByParty call(const ByParty& chosen) = 0;
};

// Plays all honest parties towards the adversary, without their inputs. In each round it is called
// for each of them, in the order of their ids.
class Simulator {
 public:
  virtual ~Simulator() = default;
  virtual void play_round(Party& honest, Ideal& ideal) = 0;
};

// Both worlds are run many times, so each part is given as a function that makes a fresh one.
struct Experiment {
  std::vector<Values> inputs;  // One entry for each party.
  std::set<PartyId> corrupt;
  std::size_t rounds = 1;
  std::function<std::unique_ptr<Protocol>()> protocol;
  Functionality functionality;
  std::function<std::unique_ptr<Simulator>()> simulator;
  std::function<std::unique_ptr<Adversary>()> adversary{};  // Without one they only watch.
  std::uint64_t prime = default_prime;
  std::uint64_t seed = 1;
};

enum class Method : std::uint8_t {
  exact,       // Linear algebra, in a large field.
  exhaustive,  // Every tape, in a field so small that there are at most a million.
  sampled,     // Two-sample tests, in a small field.
};

struct Comparison {
  enum class Verdict : std::uint8_t { same, different, inconclusive };
  Verdict verdict = Verdict::inconclusive;
  std::size_t runs = 0;
  std::string detail;  // With its scope, and the error bound of a sample.
};

// Compares what the corrupt parties receive, jointly with the honest outputs, for these inputs and
// this adversary. Throws Error, and passes on what your code throws.
[[nodiscard]] Comparison compare_views(const Experiment& experiment, Method method);

}  // namespace qmpc::api
#pragma GCC visibility pop
