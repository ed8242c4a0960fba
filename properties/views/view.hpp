#pragma once

#include <functional>
#include <string>

#include "impl/runtime/algebra/tape.hpp"
#include "impl/runtime/net/envelope.hpp"

namespace qmpc {

// What the environment sees of one run: every message that honest parties sent to corrupt ones, and
// the honest outputs. The adversary's seed is fixed, so all else that it has follows from these.
struct View {
  Bytes shape;  // All but the field elements: rounds, routes, types, lengths, votes.
  Values elements;
  // For each element, the round and instance that it was seen in, and its exact place there.
  struct Label {
    std::uint64_t step = 0;
    std::uint64_t place = 0;
    friend auto operator<=>(const Label&, const Label&) = default;
  };
  std::vector<Label> labels;

  void add_message(Round round, const Envelope& envelope);
  void add_output(std::size_t strand, PartyId party, const Values& output);
  void add_traffic(std::uint64_t digest);  // Of the ends and sizes of all other messages.
};

// For witnesses. Such as "value 2 of vss.deal from P1 to P4 (round 3 of gate:1)".
[[nodiscard]] std::string name_of_value(const Bytes& shape, std::size_t index);
// Where the flows of messages first part, and what each world has there.
[[nodiscard]] std::string first_difference(const Bytes& real_shape, const Bytes& ideal_shape);

// Like messages that two or more seats sent to one seat in one step, such as shares of an opening.
struct Bundle {
  std::size_t length = 0;  // In values, of each.
  std::vector<SeatId> senders{};
  std::vector<std::size_t> starts{};  // Where each one's values begin in the view.
};
[[nodiscard]] std::vector<Bundle> bundles_of(const Bytes& shape);

inline constexpr std::array<std::string_view, 2> world_names{"real", "ideal"};

// A world, as a function of all the honest randomness in it: the honest parties' tapes in the real
// world, and the simulator's and the functionality's coins in the ideal one.
using Sampler = std::function<View(Tape&)>;

enum class Evidence : std::uint8_t { proved, exhaustive, exact, sampled, computed };
inline constexpr std::array<std::string_view, 5> evidence_names{"proved", "exhaustive", "exact",
                                                                "sampled", "computed"};

struct Comparison {
  enum class Outcome : std::uint8_t { same, different, inconclusive };
  Outcome outcome = Outcome::inconclusive;
  Evidence evidence = Evidence::sampled;
  std::size_t runs = 0;
  std::string detail;  // The scope of `same`, the witness of `different`, or the obstacle.
  // The exact method saw the code branch on its draws. No comparison in a small field can make up
  // for that, since the branch need not be taken there.
  bool branched = false;

  [[nodiscard]] bool same() const { return outcome == Outcome::same; }
  [[nodiscard]] bool different() const { return outcome == Outcome::different; }
};

}  // namespace qmpc
