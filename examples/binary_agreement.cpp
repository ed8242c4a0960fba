// Asynchronous binary agreement in the manner of Mostéfaoui, Moumen and Raynal, for f < n/3, with
// an ideal coin. Without the step that confirms, a scheduler that sees the coin keeps it from
// ending.
//
//   ./binary_agreement                            it holds, and its flawed twin is caught
//   ./binary_agreement --control unconfirmed      that twin's counterexample
#include <qmpc/test.hpp>

using namespace qmpc::kit;

namespace {

struct Estimate {
  static constexpr const char* name = "mmr.estimate";
  BOOST_HANA_DEFINE_STRUCT(Estimate, (bool, bit));
};
struct Aux {
  static constexpr const char* name = "mmr.aux";
  BOOST_HANA_DEFINE_STRUCT(Aux, (bool, bit));
};
struct Confirm {
  static constexpr const char* name = "mmr.confirm";
  BOOST_HANA_DEFINE_STRUCT(Confirm, (std::uint32_t, bits));
};

using Bits = std::uint32_t;  // A set: 1 stands for {0}, 2 for {1}, and 3 for both.
constexpr Bits set_of(bool bit) { return bit ? 2 : 1; }

// A bit is relayed once f + 1 seats back it, and is accepted once 2f + 1 do. The seats then tell
// which they accepted first, and confirm which they have been told of.
class Vote final : public Handler {
 public:
  Vote(const Channel& me, const Committee& all)
      : me_(me), all_(all), backers_{Voters(all.size), Voters(all.size)} {
    me.listen(*this);
  }
  void back(bool bit) {
    if (!std::exchange(backed_.at(bit ? 1 : 0), true)) me_.send(all_.members(), Estimate{bit});
  }
  void confirm(Bits bits) const { me_.send(all_.members(), Confirm{bits}); }

  void handle(SeatId from, const Payload& payload) override {
    if (const auto estimate = decode<Estimate>(me_.field(), payload)) {
      Voters& backers = backers_.at(estimate->bit ? 1 : 0);
      backers.add(from);
      if (backers.count() >= all_.f + 1) back(estimate->bit);
      if (backers.count() >= 2 * all_.f + 1) accept(estimate->bit);
    } else if (const auto aux = decode<Aux>(me_.field(), payload)) {
      auxes_.emplace(from, set_of(aux->bit));
    } else if (const auto confirm = decode<Confirm>(me_.field(), payload)) {
      confirms_.emplace(from, confirm->bits);
    }
    gather(auxes_, told);
    gather(confirms_, confirmed);
  }

  Future<bool> accepted;  // The first bit that is.
  Future<Bits> told;
  Future<Bits> confirmed;

 private:
  void accept(bool bit) {
    accepted_ |= set_of(bit);
    accepted.set(bit);
  }
  // Waits for n - f seats that have said only accepted bits.
  void gather(const std::map<SeatId, Bits>& said, Future<Bits>& result) const {
    Bits all_bits = 0;
    std::size_t seats = 0;
    for (const auto& [seat, bits] : said) {
      if (bits == 0 || (bits & ~accepted_) != 0) continue;
      all_bits |= bits;
      ++seats;
    }
    if (seats >= all_.size - all_.f) result.set(all_bits);
  }

  Channel me_;
  Committee all_;
  std::array<Voters, 2> backers_;
  std::array<bool, 2> backed_{};
  Bits accepted_ = 0;
  std::map<SeatId, Bits> auxes_;
  std::map<SeatId, Bits> confirms_;
};

// A fair scheduler leaves it undecided after so many rounds with a chance below 2^-34.
constexpr std::size_t rounds = 40;

// The first vote only announces decisions. A seat stops once that accepts a bit, since all will.
template <bool Confirms>
Task<> play_rounds(Channel me, AsyncBlocks& tools, Committee all, bool estimate, Vote& decisions) {
  std::vector<Vote*> votes;
  while (votes.size() < rounds) votes.push_back(&me.make<Vote>(me.child(votes.size()), all));
  for (std::size_t r = 0; r < rounds && !decisions.accepted.ready(); ++r) {
    Vote& vote = *votes[r];
    vote.back(estimate);
    const bool first = co_await vote.accepted.wait();
    me.child(r).send(all.members(), Aux{first});
    Bits bits = co_await vote.told.wait();
    if constexpr (Confirms) {
      vote.confirm(bits);
      bits = co_await vote.confirmed.wait();
    }
    const bool coin = co_await tools.coin(me.child(rounds + r), all).wait();
    estimate = bits == 3 ? coin : bits == set_of(true);
    if (bits == set_of(coin)) decisions.back(coin);
  }
}

template <bool Confirms>
Task<Values> agreement(Channel me, AsyncBlocks& tools, Committee all, Values input) {
  auto& decisions = me.make<Vote>(me, all);
  me.spawn(play_rounds<Confirms>(me, tools, all, input.front() == Element{1}, decisions));
  const bool bit = co_await decisions.accepted.wait();
  co_return Values(1, Element{bit ? 1U : 0U});
}

void all_decide_one_honest_input(const test::Run& run) {
  const Values& decided = run.outputs.begin()->second;
  bool proposed = false;
  for (const auto& [seat, output] : run.outputs) {
    EXPECT_EQ(output, decided);
    proposed = proposed || run.inputs.at(seat) == decided;
  }
  EXPECT_TRUE(proposed);
}

TEST(BinaryAgreement, AgreesAndEnds) {
  EXPECT_TRUE(test::holds({.protocol = agreement<true>,
                           .controls = {{"unconfirmed", agreement<false>}},
                           .inputs = test::each(rc::gen::arbitrary<bool>()),
                           .max_parties = 7,
                           .ideal = {Ideal::coin},
                           .invariant = all_decide_one_honest_input}));
}

}  // namespace

int main(int argc, char** argv) { return test::main(argc, argv); }
