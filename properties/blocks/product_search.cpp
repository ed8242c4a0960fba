#include "impl/blocks/rows.hpp"
#include "impl/blocks/sync/multiplication.hpp"
#include "properties/blocks/checks.hpp"
#include "properties/blocks/small_quorum.hpp"

// docs/searches.md has the space, and the reason for each reduction.
namespace qmpc::small_quorum::product_search {
namespace {

enum Step : std::uint8_t { dealing, opening_syndrome, accusing, opening_proofs };
constexpr std::size_t proof_draws = 7;
constexpr std::size_t no_proof = five_to(5);  // In place of errors: VSS disqualifies the dealer.
using Proof = std::vector<Bivariate>;         // A, B, C and D. Empty for a disqualified dealer.

// Ideal VSS: each seat gets its rows of what each dealer has put on the board.
struct IdealSharing final : IdealBroadcast {
  Task<Dealt> vss_share(Seat& me, const Sharing& /*sharing*/, const Proof& mine) override {
    board[me.id().value()] = mine;
    co_await me.next_round();
    Dealt dealt(board.size());
    for (std::size_t d = 0; d < board.size(); ++d) {
      if (!board[d].empty()) dealt[d] = Rows::dealt_to(me.field(), me.id(), 1, board[d]);
    }
    co_return dealt;
  }
  std::array<Proof, 4> board;
};

// Runs the shipped multiplication at one seat, as far as its call of VSS.
class Prover final : private Toolbox {
 public:
  explicit Prover(const Field& field) : lone_(field, 0) {}

  // It lasts until the next call.
  const Proof& prove(const Factors& factors, const Values& tape) {
    lone_.listed = tape;
    lone_.tape = ListedTape(lone_.listed);
    factors_.front() = factors;
    task_ = multiply_shares(lone_.seat, *this, four_seats, factors_);
    task_.start();
    return *proof_;
  }
  const Values& rows(const Factors& factors, const Values& tape, std::size_t seat) {
    rows_.clear();
    for (const Bivariate& s : prove(factors, tape))
      s.append_row(lone_.seat.field(), point_of(SeatId(seat)), rows_);
    return rows_;
  }
  [[nodiscard]] std::size_t drawn() const { return lone_.tape.drawn(); }

 private:
  Task<Dealt> vss_share(Seat& /*me*/, const Sharing& /*sharing*/, const Proof& mine) override {
    proof_ = &mine;
    co_await std::suspend_always();
    co_return Dealt();
  }

  IdleSeat lone_;
  std::vector<Factors> factors_{1};
  Task<std::vector<Share>> task_;
  const Proof* proof_ = nullptr;
  Values rows_;
};

// Over every tape of an honest seat, the corrupt rows must be the same whatever its two shares
// below `bound` are. A control lets the tape depend on the shares.
void compare_rows(std::size_t corrupt, std::size_t bound, Judge& judge,
                  const std::function<void(const Factors&, Values&)>& spoil = {}) {
  const Field field(5);
  Prover prover(field);
  std::vector<std::uint32_t> first;
  Values tape(proof_draws);
  for (std::size_t pair = 0; pair < bound * bound; ++pair) {
    const Factors factors{{{pair / bound}}, {{pair % bound}}};
    std::vector<std::uint32_t> counts(five_to(8));
    for (std::size_t k = 0; k < five_to(proof_draws); ++k) {
      tape = digits(k, proof_draws);
      if (spoil) spoil(factors, tape);
      std::size_t number = 0;
      for (const Element e : prover.rows(factors, tape, corrupt)) number = 5 * number + e.residue;
      ++counts.at(number);
    }
    if (first.empty()) first = counts;
    judge.require(prover.drawn() == proof_draws, "merging",
                  [] { return "a proof must take 7 draws"; });
    judge.require(counts == first, "hiding", [&] {
      return fmt::format("seat {}'s rows tell the shares ({}, {}) from (0, 0)", corrupt,
                         pair / bound, pair % bound);
    });
  }
}

// An opening by the corrupt seat: a fixed message, or the right shares plus these errors.
struct Lie {
  Payload instead{};
  Values errors{};
};

struct Choices {
  // Its digits are added to the two shares, and then to C(0) and both coefficients of D.
  std::size_t errors = 0;
  Payload accusations{};
  Step lies_in = dealing;
  Lie lie{};
};

std::vector<Lie> lies_about(const Payload& opening) {
  const std::size_t length = opening.elements().size();
  std::vector<Lie> lies;
  for (const Payload& message : garbled(opening)) lies.push_back({message});
  for (const std::size_t other : {length - 1, length + 1})
    lies.push_back({encode(Opening{std::vector<Share>(other)})});
  for (std::size_t k = 0; length <= 4 && k < five_to(length); ++k)
    lies.push_back({{}, digits(k, length)});
  if (length <= 4) return lies;
  lies.push_back({{}, Values(length)});
  lies.push_back({{}, Values(length, Element{1})});
  for (std::size_t k = 0; k < length; ++k)
    lies.emplace_back(Lie{{}, Values(length)}).errors[k] = {1};
  return lies;
}

std::vector<Payload> accusation_lists(std::size_t longest) {
  std::vector<Accusation> proper;
  for (const SeatId dealer : four_seats.members()) proper.push_back({dealer, 0});
  auto lists = lists_of(proper, longest);
  lists.push_back(proper);
  lists.emplace_back(5, proper[3]);
  lists.push_back({proper[3], {SeatId(guest_seat), 0}});
  lists.push_back({proper[3], {SeatId(2), 1}});
  std::vector<Payload> messages = garbled(encode(Accusations{proper}));
  for (const auto& list : lists) messages.push_back(encode(Accusations{list}));
  return messages;
}

class Search {
 public:
  Search(std::size_t corrupt, const Effort& effort, Judge& judge, const Spoil& spoil = {})
      : corrupt_(corrupt),
        deep_(effort.deep),
        judge_(&judge),
        stream_(effort.seed, "product-search"),
        lockstep_(field_, 4, 1U << corrupt, spoil) {}

  void run() {
    choose_worlds(stream_.below(25));
    std::set<Bytes> states;
    std::map<Bytes, Choices> shapes;
    for (std::size_t errors = 0; errors <= no_proof; ++errors) {
      if (!deep_ && errors > 25 && errors % 25 != 0) continue;
      const Behaviour behaviour = play_all({errors});
      if (!states.insert(behaviour.state).second) continue;
      const bool first = shapes.try_emplace(behaviour.shape, Choices{errors}).second;
      if (first) try_lies({errors}, opening_syndrome);
      try_accusations({errors}, first);
    }
    Accusations of_the_honest;
    for (std::size_t k = 1; k < 4; ++k) of_the_honest.list.push_back({SeatId(honest(k)), 0});
    for (std::size_t shares = 0; shares < 25; ++shares) {
      choose_worlds(shares);
      for (const auto& entry : shapes) play_all({entry.second.errors, encode(of_the_honest)});
    }
  }

 private:
  struct World {
    Element product;
    std::array<std::vector<Factors>, 4> factors;
    Lockstep::Tapes tapes;
  };
  struct Behaviour {
    Bytes shape;  // Whether the corrupt dealer outlasts the syndrome, and who accuses it.
    Bytes state;  // With that, all later messages and the outputs.
  };

  [[nodiscard]] std::size_t honest(std::size_t k) const { return (corrupt_ + k) % 4; }
  // At seat s, the line that has the first value at 0 and the second at the given seat.
  [[nodiscard]] Element line(Element at_zero, Element there, std::size_t seat,
                             std::size_t s) const {
    const Element slope = field_.mul(field_.sub(there, at_zero), field_.inverse({seat + 1}));
    return field_.mul_add(slope, {s + 1}, at_zero);
  }

  // One world for each pair of secrets. In all, the corrupt seat has the same shares and rows.
  void choose_worlds(std::size_t shares) {
    worlds_.assign(25, {});
    for (std::size_t s = 0; s < 4; ++s) {
      Values tape = digits(stream_.below(five_to(proof_draws)), proof_draws);
      Values rows;
      for (std::size_t w = 0; w < 25; ++w) {
        const Factors factors{{line({w % 5}, {shares % 5}, corrupt_, s)},
                              {line({w / 5}, {shares / 5}, corrupt_, s)}};
        if (w == 0) rows = prover_.rows(factors, tape, corrupt_);
        steer(factors, rows, tape);
        worlds_[w].product = {w % 5 * (w / 5) % 5};
        worlds_[w].factors[s] = {factors};
        worlds_[w].tapes[s] = tape;
      }
    }
  }

  // Each draw choices one coefficient of the rows, and none that an earlier draw has set.
  void steer(const Factors& factors, const Values& rows, Values& tape) {
    constexpr std::array<std::size_t, proof_draws> moved{0, 2, 4, 1, 3, 5, 7};
    for (std::size_t k = 0; k < proof_draws; ++k) {
      tape[k] = {0};
      while (tape[k].residue < 4 &&
             prover_.rows(factors, tape, corrupt_)[moved[k]] != rows[moved[k]])
        ++tape[k].residue;
    }
    judge_->require(prover_.rows(factors, tape, corrupt_) == rows, "merging",
                    [] { return "no tape was found for the corrupt rows"; });
  }

  Proof corrupt_proof(const World& world, std::size_t errors) {
    if (errors == no_proof) return {};
    const Values e = digits(errors, 5);
    const Factors& own = world.factors[corrupt_].front();
    Proof proof = prover_.prove({{field_.add(own.a.value, e[0])}, {field_.add(own.b.value, e[1])}},
                                world.tapes[corrupt_]);
    const auto add = [&](std::size_t part, Element constant, Element slope) {
      const Values s = proof[part].coefficients();
      proof[part] = Bivariate(
          2, {field_.add(s[0], constant), field_.add(s[1], slope), field_.add(s[2], slope), s[3]});
    };
    add(ProductProof::c, e[2], {});
    add(ProductProof::d(1), e[3], e[4]);
    return proof;
  }

  void try_accusations(Choices choices, bool first_of_its_shape) {
    const std::size_t longest = (deep_ ? 2U : 1U) + (first_of_its_shape ? 2U : 0U);
    std::set<Bytes> states;
    for (const Payload& list : accusation_lists(longest)) {
      choices.accusations = list;
      if (states.insert(play_all(choices).state).second && first_of_its_shape)
        try_lies(choices, opening_proofs);
    }
  }

  // No lie may change what any seat does, so neither can different lies to different seats.
  void try_lies(Choices choices, Step step) {
    const World& world = worlds_[stream_.below(25)];
    const Record silence = play(choices, world);
    const auto outputs = outputs_;
    const Payload opening = silence.said(step, honest(1));
    if (opening.empty()) return;
    choices.lies_in = step;
    for (const Lie& lie : lies_about(opening)) {
      choices.lie = lie;
      require(play(choices, world).traffic == silence.traffic && outputs_ == outputs, "merging",
              choices);
    }
  }

  Behaviour play_all(const Choices& choices) {
    Behaviour behaviour;
    auto& [shape, state] = behaviour;
    std::optional<std::pair<std::vector<Sent>, SeatSet>> view;
    for (const World& world : worlds_) {
      const Record record = play(choices, world);
      const std::pair seen(record.view_of(corrupt_), record.blaming);
      if (!view) view = seen;
      require(seen == view, "hiding", choices);
      for (const Element share : outputs_)
        state.push_back(static_cast<std::uint8_t>(share.residue));
    }
    shape = {static_cast<std::uint8_t>(choices.errors == no_proof),
             static_cast<std::uint8_t>(choices.errors % 25 == 0)};
    for (const Sent& sent : view.value().first) {
      if (sent.round >= accusing) append(sent.round == accusing ? shape : state, sent.payload);
    }
    state.insert(state.end(), shape.begin(), shape.end());
    return behaviour;
  }

  Record play(const Choices& choices, const World& world) {
    tools_.board[corrupt_] = corrupt_proof(world, choices.errors);
    Record record = lockstep_.run([&](Seat& me) { return multiply_at(me, world); },
                                  [&](Round now, auto /*from*/, auto /*to*/, const Record& seen) {
                                    return utterance(choices, now, seen);
                                  },
                                  world.tapes);
    ++judge_->runs;
    require(record.orderly, "orderliness", choices);
    for (std::size_t k = 2; k < 4; ++k) {
      const Element due = line(world.product, outputs_[honest(1)], honest(1), honest(k));
      require(outputs_[honest(k)] == due, "correctness", choices);
    }
    return record;
  }

  Task<> multiply_at(Seat& me, const World& world) {
    const std::size_t s = me.id().value();
    const auto shares = co_await multiply_shares(me, tools_, four_seats, world.factors[s]);
    outputs_[s] = shares.at(0).value;
  }

  [[nodiscard]] Payload utterance(const Choices& choices, Round now, const Record& seen) const {
    if (now == accusing) return encode(Announcement{choices.accusations});
    if (now != choices.lies_in) return {};
    if (choices.lie.errors.empty()) return choices.lie.instead;
    // It is rushing, so two honest openings give it the right shares.
    const Payload one = seen.said(now, honest(1));
    const Payload two = seen.said(now, honest(2));
    const Values weights =
        Interpolation(field_, {{honest(1) + 1}, {honest(2) + 1}}).weights({corrupt_ + 1});
    Opening opening;
    for (std::size_t k = 0; k < std::min(choices.lie.errors.size(), one.elements().size()); ++k) {
      const Element rest = field_.mul_add(weights[1], two.elements()[k], choices.lie.errors[k]);
      opening.shares.push_back({field_.mul_add(weights[0], one.elements()[k], rest)});
    }
    return encode(opening);
  }

  void require(bool holds, std::string_view property, const Choices& choices) const {
    judge_->require(holds, property, [&] {
      return fmt::format(
          "seat {} deals with errors number {}, announces {} and opens {}", corrupt_,
          choices.errors, describe(field_, choices.accusations),
          choices.lie.errors.empty() ? describe(field_, choices.lie.instead) : "shares");
    });
  }

  Field field_{5};
  std::size_t corrupt_;
  bool deep_;
  Judge* judge_;
  Stream stream_;
  Lockstep lockstep_;
  Prover prover_{field_};
  IdealSharing tools_;
  std::vector<World> worlds_;
  std::array<Element, 4> outputs_;
};

std::vector<Control> broken_products() {
  const auto accusing_with = [](const Payload& list) {
    return [list](Judge& judge) {
      Search(0, {}, judge, [&](const Sent& sent) {
        return sent.round == accusing ? encode(Announcement{list}) : sent.payload;
      }).run();
    };
  };
  const auto stale = [](Judge& judge) {
    compare_rows(0, 2, judge, [](const Factors& factors, Values& tape) {
      tape[2] = {
          (factors.a.value.residue * tape[1].residue + factors.b.value.residue * tape[0].residue) %
          5};
    });
  };
  return {Judge::control("no seat accuses", "correctness", accusing_with({})),
          Judge::control("seats accuse a sound proof", "hiding",
                         accusing_with(encode(Accusations{{{SeatId(1), 0}}}))),
          Judge::control("C is the low half of A B", "hiding", stale)};
}

Finding product_every_tape(const Effort& effort) {
  const std::size_t bound = effort.deep ? 5 : 2;
  Judge total;
  const std::string violation = total.violation_in([&](Judge& judge) {
    for (std::size_t corrupt = 0; corrupt < (effort.deep ? 4U : 1U); ++corrupt) {
      compare_rows(corrupt, bound, judge);
      Search(corrupt, effort, judge).run();
    }
  });
  Finding finding{.evidence = Evidence::exhaustive,
                  .trials = total.runs,
                  .idealised = {Ideal::ba, Ideal::vss},
                  .controls = broken_products()};
  finding.require(violation.empty(), violation);
  finding.conclude(fmt::format(
      "q = 4 over F_5, one product, {} corrupt: over all 5^7 tapes of one honest seat, the corrupt "
      "rows are alike for {} of its 25 pairs of shares; on representative joint tapes, the product "
      "is right and the view the same for all 25 pairs of secrets, with the corrupt seat "
      "disqualified or making {} 3125 errors in its proof, and any list of accusations up to "
      "length {}; for one proof of each shape, lists up to length {}, every opening of up to 4 "
      "shares, and listed longer or malformed ones; {} runs",
      effort.deep ? "each seat in turn" : "seat 0", bound * bound,
      effort.deep ? "any of the" : "149 of the", effort.deep ? 2 : 1, effort.deep ? 4 : 3,
      total.runs));
  return finding;
}

}  // namespace
}  // namespace qmpc::small_quorum::product_search

namespace qmpc {

const Check product_every_tape_check{"product-every-tape",
                                     small_quorum::product_search::product_every_tape};

}  // namespace qmpc
