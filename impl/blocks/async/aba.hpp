#pragma once

#include "impl/blocks/async/declared_agreement.hpp"

namespace qmpc {

struct Ballot {
  static constexpr const char* name = "aba.ballot";
  static constexpr std::uint32_t none = 2;  // A value besides the two bits.
  BOOST_HANA_DEFINE_STRUCT(Ballot, (bool, is_final), (std::uint32_t, value));
};

// "I listen to this phase now." Round r, from 0, has phases 2r (its votes) and 2r + 1 (its coin).
struct Entered {
  static constexpr const char* name = "aba.entered";
  BOOST_HANA_DEFINE_STRUCT(Entered, (std::uint32_t, phase));
};

// Crusader agreement: each member gets a set of honest inputs, and any two sets meet.
// For f < q/4 it is also binding. Once one honest member has its set, there is at most one value
// that any member can still get alone, whatever the adversary learns afterwards.
class Crusader final : private Handler {
 public:
  using Set = std::array<bool, 3>;
  Crusader(const Channel& me, const Committee& committee);
  void vote(std::uint32_t value);
  Future<Set> outcome;

 private:
  void handle(SeatId from, const Payload& payload) override;
  void back(std::uint32_t value);
  void advance();

  Channel me_;
  Committee committee_;
  std::array<Voters, 3> backers_;
  Voters finalists_;
  std::array<std::size_t, 3> finals_{};
  Set backed_{};
  bool voted_ = false;
  bool final_sent_ = false;
};

// ABA for f < q/4. A round is two crusader agreements and, only if they leave a member with no bit,
// a coin. So unanimous inputs need no coin, and each round ends the disagreement with probability
// over 1/4 even against an adversary that learns the coin as soon as anyone can.
class Aba final : public DeclaredAgreement {
 public:
  Aba(const Channel& me, AsyncBlocks& tools, const Committee& committee);
  void propose(bool bit) override;

 private:
  struct Voting {
    Crusader* first;
    Crusader* second;
  };
  Voting votes_on(const Channel& channel);
  Task<> run(bool estimate);
  Channel enter(std::uint32_t phase);
  void handle(SeatId from, const Payload& payload) override;

  AsyncBlocks* tools_;
  Voting opening_votes_;
  std::vector<std::pair<std::uint32_t, Hold*>> holds_;
  std::vector<std::uint32_t> phases_;  // The latest phase that each member has entered.
  std::optional<std::uint32_t> idle_before_;
  Occurrence needed_;

  bool proposed_ = false;
};

}  // namespace qmpc
