// Attacks on the coded agreement by seats that send right pieces of rival values. Random changes to
// a message hardly ever give those.

#include <numeric>

#include "impl/blocks/sync/broadcast.hpp"
#include "impl/blocks/sync/coded_agreement.hpp"
#include "impl/blocks/sync/phase_king.hpp"
#include "impl/blocks/sync/pieces.hpp"
#include "impl/blocks/sync/quorum_message.hpp"
#include "impl/paper/sync/input_commitment.hpp"
#include "properties/blocks/checks.hpp"

namespace qmpc {
namespace {

// The rounds of a coded broadcast. The kings follow.
enum CodedRound : std::uint8_t {
  announcing,
  trial_pieces,
  own_pieces,
  new_pieces,
  offering,
  holding,
  still_holding,
  helping
};

// A corrupt seat and an honest one broadcast side by side.
class RivalValues {
 public:
  RivalValues(const Committee& committee, std::size_t corrupt, Dice dice)
      : committee_(committee),
        dice_(dice),
        trial_code_(field_, committee, topic_, 2, committee.f),
        code_(field_, committee, topic_, 2, threshold::code_degree(committee.f)) {
    std::vector<std::size_t> seats(committee.size);
    std::iota(seats.begin(), seats.end(), std::size_t{0});
    // Half the time the corrupt seats are the first kings.
    for (std::size_t k = dice.percent(50) ? seats.size() : 0; k > 1; --k)
      std::swap(seats[k - 1], seats[dice.below(k)]);
    corrupt_.assign(seats.begin(), seats.begin() + static_cast<std::ptrdiff_t>(corrupt));
    honest_.assign(seats.begin() + static_cast<std::ptrdiff_t>(corrupt), seats.end());
    honest_entry_ = dice.below(2);
    make_rivals(dice);
  }

  // What went wrong, if anything.
  std::string run() {
    PartySet corrupt;
    for (const std::size_t s : corrupt_) corrupt.emplace(s + 1);
    std::vector<std::vector<Payload>> delivered;
    const BlameLog blames =
        ScriptedRun(field_, committee_.size, corrupt, [&](Round now, auto seen, auto& out) {
          watch(now, seen);
          for (std::size_t k = 0; k < honest_.size(); ++k) speak(now, k, out);
        }).run([&](Seat& me) { return play(me, delivered); });
    if (delivered != std::vector(honest_.size(), delivered.front())) return "seats disagree";
    if (delivered.front()[honest_entry_] != honest_value_) return "an honest value is lost";
    if (!std::ranges::all_of(blames, [&](const Blame& b) { return corrupt.contains(b.culprit); }))
      return "an honest seat is blamed";
    return broken_step();
  }

  [[nodiscard]] std::size_t values_after_decoding() const { return values_of(honest_).size(); }
  [[nodiscard]] bool helped() const { return helped_; }

 private:
  // The second and third meet the first at as many honest seats as one of the codes allows.
  void make_rivals(Dice& dice) {
    const std::size_t degree =
        dice.percent(70) ? threshold::code_degree(committee_.f) : committee_.f;
    Values first(degree + 1);
    for (Element& coefficient : first) coefficient = {dice.below(field_.prime())};
    rivals_.push_back(encode(MaskedInput{first}));
    majority_ = honest_.size() - (dice.percent(40) ? committee_.f : dice.below(committee_.f + 1));
    // The reduction has most to do when they meet at seats of both camps.
    const std::size_t last = honest_.size() - degree;
    const std::size_t border = std::min(majority_ - dice.below(2), last);
    for (const std::size_t from : {border, dice.below(last + 1)}) {
      Polynomial apart{{rivals_.size()}};
      for (std::size_t k = from; k < from + degree; ++k)
        apart = multiply(field_, apart, {field_.negate(point_of(SeatId(honest_[k]))), {1}});
      for (std::size_t i = 0; i <= degree; ++i) apart[i] = field_.add(apart[i], first[i]);
      rivals_.push_back(encode(MaskedInput{apart}));
    }
    first.resize(dice.percent(50) ? topic_.elements : degree + 2);
    rivals_.push_back(encode(MaskedInput{first}));
    rivals_.emplace_back();
    if (dice.percent(30)) std::swap(rivals_[1], rivals_[2 + dice.below(3)]);
    honest_value_ = dice.percent(70) ? rivals_.front() : Payload();
  }

  // Which rival an honest seat is told of in this round; one beyond them stands for silence.
  [[nodiscard]] std::size_t story(Round now, std::size_t k, std::size_t speaker) const {
    const bool keeps_its_story =
        (now == own_pieces || now == offering) && dice_.at(now + 9999).percent(70);
    Dice round = dice_.at(keeps_its_story ? now - 1 : now);
    const std::size_t camp = k < majority_ ? 0 : 1;
    if (now < dice_.at(never).below(helping + 4)) return camp;
    const std::size_t other = round.percent(60) ? round.below(2) : round.below(rivals_.size() + 1);
    switch (round.below(now == announcing ? 2 : 7)) {
      case 0:
        return k == round.below(2 * honest_.size()) ? other : camp;
      case 2:
        return other;
      case 3:
        return k < round.below(honest_.size()) ? camp : other;
      case 4:
        return round.at(k).below(rivals_.size() + 1);
      case 5:
        return round.at(k).at(speaker).below(2);
      default:
        return camp;
    }
  }

  void speak(Round now, std::size_t k, std::vector<Envelope>& out) const {
    for (const std::size_t from : corrupt_) {
      const std::size_t rival = story(now, k, from);
      if (rival == rivals_.size()) continue;
      std::vector<Payload> batch(2, rivals_[rival]);
      if (dice_.at(now).at(k).percent(80)) batch[honest_entry_] = honest_value_;
      const auto piece = [&](std::size_t seat) { return code_.message(batch, SeatId(seat)); };
      const std::uint32_t bit = (rival == 0) != dice_.at(now + 99).percent(30) ? 1 : 0;
      Payload said = encode(Votes{{bit, bit}});
      if (now == announcing) said = encode(Announcement{rivals_[rival]});
      if (now == own_pieces || now == new_pieces || now == helping) said = piece(from);
      if (now == trial_pieces) said = trial_code_.message(batch, SeatId(from));
      if (now == offering) said = piece(honest_[k]);
      if ((now == holding || now == still_holding) && dice_.at(now + 999).percent(50))
        said = encode(Votes{{1, 1}});
      out.push_back(ScriptedRun::message(from, honest_[k], said));
    }
  }

  // The pieces that a seat offers the corrupt ones tell its value.
  void watch(Round now, std::span<const Envelope> seen) {
    const std::size_t entry = 1 - honest_entry_;
    for (const Envelope& e : seen) {
      const std::size_t from = e.sender.value();
      const Code& code = now == trial_pieces ? trial_code_ : code_;
      if (now > announcing && now <= offering && !code.read(e.payload)) miscoded_ = true;
      if (now == offering && !miscoded_) {
        const Piece piece = code_.read(e.payload).value().at(entry);
        if (!piece.of_a_value) continue;
        values_[from].push_back({piece.elements});
        values_[from].insert(values_[from].end(), piece.symbols.begin(), piece.symbols.end());
      }
      helped_ = helped_ || now == helping;
      if (e.receiver != SeatId(corrupt_.front()) || (now != still_holding && now != helping + 1))
        continue;
      const bool yes = decode<Votes>(field_, e.payload).value().votes.at(entry) == Votes::yes;
      if (now == still_holding) ++speakers_;
      if (yes) (now == still_holding ? holders_ : voters_).push_back(from);
    }
  }

  [[nodiscard]] std::set<Values> values_of(const std::vector<std::size_t>& seats) const {
    std::set<Values> distinct;
    for (const std::size_t s : seats) {
      if (values_.contains(s)) distinct.insert(values_.at(s));
    }
    return distinct;
  }

  // The claims in the comments of `coded_agreement`.
  [[nodiscard]] std::string broken_step() const {
    if (miscoded_) return "a piece is not of the step's code";
    if (values_after_decoding() > 2) return "three values are left after step 1";
    if (values_of(holders_).size() > 1) return "two values are left after step 3";
    const std::size_t stopped = honest_.size() - speakers_;
    if (!voters_.empty() && holders_.size() + stopped < committee_.some_honest())
      return "a seat votes for a value that too few hold";
    return {};
  }

  Task<> play(Seat& me, std::vector<std::vector<Payload>>& delivered) {
    std::vector<SeatId> senders(2, SeatId(corrupt_.front()));
    senders[honest_entry_] = SeatId(honest_.front());
    delivered.push_back(co_await broadcast(me, tools_, committee_, senders, honest_value_, topic_));
  }

  Field field_;
  Toolbox tools_;
  Topic topic_{tag_of<MaskedInput>, 9, 1};
  Committee committee_;
  Dice dice_;
  Code trial_code_;
  Code code_;
  std::vector<std::size_t> corrupt_;
  std::vector<std::size_t> honest_;
  std::size_t honest_entry_ = 0;
  Payload honest_value_;
  std::vector<Payload> rivals_;
  std::size_t majority_ = 0;  // So many honest seats are told the first rival.

  std::map<std::size_t, Values> values_;
  std::size_t speakers_ = 0;
  std::vector<std::size_t> holders_;
  std::vector<std::size_t> voters_;
  bool helped_ = false;
  bool miscoded_ = false;
};

// A value comes back from any q - f of its pieces and no fewer, whatever the other seats send.
void pieces_give_their_value(Finding& finding, std::uint64_t prime, Dice dice) {
  const Field field(prime);
  const Committee committee = Committee::of_quorum(7 + dice.below(4));
  const Topic topic{tag_of<Relay>, 6, 1};
  const Code code(field, committee, topic, 1, 1 + dice.below(committee.f));
  const auto any_value = [&](std::size_t elements, std::size_t bytes) {
    Values values(elements);
    Bytes skeleton(bytes);
    for (Element& value : values) value = {dice.below(prime)};
    for (std::uint8_t& byte : skeleton) byte = static_cast<std::uint8_t>(dice.below(256));
    return Payload(topic.tag, values, skeleton);
  };
  const Payload value = any_value(dice.below(7), 1 + dice.below(5));
  const Payload other = any_value(dice.percent(50) ? value.elements().size() : dice.below(7),
                                  dice.percent(50) ? value.skeleton().size() : dice.below(6));
  for (const std::size_t faulty : {committee.f, committee.f + 1}) {
    Columns columns(committee.size);
    std::vector<Payload> messages(committee.size);
    std::size_t right = 0;
    for (std::size_t s = 0, first = dice.below(committee.size - faulty + 1); s < committee.size;
         ++s) {
      const Payload due = code.message({value}, SeatId(s));
      messages[s] = s < first || s >= first + faulty
                        ? due
                        : code.message({dice.percent(70) ? other : Payload()}, SeatId(s));
      right += messages[s] == due ? 1U : 0U;
      if (messages[s] == due || dice.percent(70)) columns[s] = code.read(messages[s]);
    }
    const Payload decoded = code.value(columns, 0);
    for (const Payload& message : messages)
      finding.expect(Code::message(code.read(message).value()) == message);
    finding.expect((decoded == value) == (right >= committee.overwhelming()));
  }

  const Payload of_nothing = code.message({Payload()}, SeatId(0));
  finding.expect(code.value(Columns(committee.size, code.read(of_nothing)), 0).empty());

  const Pieces sound = decode<Pieces>(field, code.message({any_value(6, 5)}, SeatId(0))).value();
  const auto is_read = [&](std::uint32_t entry, std::uint32_t elements, std::uint32_t bytes,
                           int more) {
    const auto symbols =
        static_cast<std::size_t>(static_cast<std::ptrdiff_t>(code.symbols(elements, bytes)) + more);
    return code.read(encode(Pieces{{{entry, elements, bytes}}, Values(symbols)})).has_value();
  };
  finding.expect(sound.symbols.size() == code.symbols(6, 5) && is_read(0, 6, 5, 0));
  finding.expect(!is_read(1, 6, 5, 0) && !is_read(0, 7, 5, 0) && !is_read(0, 6, 6, 0));
  finding.expect(!is_read(0, 6, 5, 1) && !is_read(0, 6, 5, -1) && !code.read(value));
}

// Step 1 at one seat, all of whose peers contradict it from some seat on. It keeps its value, drops
// it, or takes theirs. Three rivals that outlive step 0 are too rare to count on in the attacks.
void a_seat_holds_what_it_decodes(Finding& finding, const Committee& committee) {
  const Field field;
  const Topic topic{tag_of<MaskedInput>, 4, 1};
  const Code trial(field, committee, topic, 1, committee.f);
  const Code code(field, committee, topic, 1, threshold::code_degree(committee.f));
  const std::vector<Payload> own{encode(MaskedInput{{{1}, {2}, {3}, {4}}})};
  const std::vector<Payload> rival{encode(MaskedInput{{{9}, {8}, {7}, {6}}})};
  const PartySet peers = ScriptedRun::all_but_the_first(committee.size);
  for (std::size_t loyal = 1; loyal <= committee.size; ++loyal) {
    std::map<Round, Payload> said;
    ScriptedRun(field, committee.size, peers, [&](Round now, auto seen, auto& out) {
      if (!seen.empty()) said[now] = seen.front().payload;
      for (std::size_t s = 1; now < 2 && s < committee.size; ++s) {
        const bool agrees = now == 0 ? s > 1 : s < loyal;
        out.push_back(ScriptedRun::message(
            s, 0, (now == 0 ? trial : code).message(agrees ? own : rival, SeatId(s))));
      }
    }).run([&](Seat& me) -> Task<> { co_await coded_agreement(me, committee, topic, own); });
    std::vector<Payload> due(1);
    if (loyal >= committee.overwhelming()) due = own;
    if (loyal <= committee.f) due = rival;
    finding.expect(said[1] == code.message(own, SeatId(0)));
    finding.expect(said[2] == code.message(due, SeatId(0)));
  }
}

Finding coded_broadcast(const Effort& effort) {
  Finding finding{Evidence::sampled};
  for (std::size_t k = 0; k < effort.trials(400); ++k)
    pieces_give_their_value(finding, k % 2 == 0 ? default_prime : 11, Dice(effort.seed).at(k));
  for (const std::size_t q : {7U, 16U})
    a_seat_holds_what_it_decodes(finding, Committee::of_quorum(q));
  finding.trials = 0;  // The bound is on the attacks alone.
  std::size_t rivals = 0;
  std::size_t helped = 0;
  for (const auto& [q, trials] :
       {std::pair(7U, 2000U), {8U, 500U}, {10U, 500U}, {13U, 200U}, {16U, 500U}}) {
    const Committee committee = Committee::of_quorum(q);
    for (std::size_t k = 0; k < effort.trials(trials) && finding.passed; ++k, ++finding.trials) {
      RivalValues attack(committee, committee.f, Dice(effort.seed).at(q).at(k));
      const std::string fault = attack.run();
      finding.require(fault.empty(), fmt::format("at q = {}, in attack {}, {}", q, k, fault));
      rivals += attack.values_after_decoding() == 2 ? 1U : 0U;
      helped += attack.helped() ? 1U : 0U;
    }
  }
  finding.require(rivals > 0 && helped > 0, "the attacks do not reach the later steps");
  finding.conclude(fmt::format(
      "at q = 7, 8, 10, 13 and 16, with pieces of values whose codewords meet: agreement, validity "
      "and each step's claim hold; two values outlived the decoding {} times; {}",
      rivals, zero_failure_bound(finding.trials)));
  std::string fault;
  for (std::size_t k = 0; k < 1000 && fault.empty(); ++k)
    fault = RivalValues({9, 3}, 3, Dice(effort.seed).at(k)).run();
  finding.controls.push_back({"a third of the seats corrupt", !fault.empty(), fault});
  return finding;
}

}  // namespace

const Check coded_broadcast_check{"coded-broadcast", coded_broadcast};

}  // namespace qmpc
