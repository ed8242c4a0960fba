// Holds the quorums and the failure bound to the definitions that proofs/quorums/ is about.

#include <cmath>

#include "impl/paper/quorums/shifts.hpp"
#include "impl/paper/quorums/sizing.hpp"
#include "properties/engine/model_check.hpp"
#include "properties/paper/quorums/statements.hpp"
#include "runs/words.hpp"
#include "spec/functionalities/build_quorums.hpp"

namespace qmpc {
namespace {

// What is held to the model. Each control replaces one member.
struct QuorumCode {
  std::function<std::size_t(std::size_t n, std::size_t q)> length =
      std::bind_front(string_length, Derivation::shifts);
  std::function<Quorums(const Values&, std::size_t n, std::size_t q)> quorums =
      std::bind_front(quorums_from, Derivation::shifts);
  std::function<bool(const Quorums&, const PartySet&, Network)> all_good =
      [](const Quorums& all, const PartySet& corrupt, Network network) {
        return spec::count_bad(all, corrupt, network) == 0;
      };
  std::function<double(const Population&, std::size_t q)> bound = failure_bound;
};

// proofs/quorums/replay/replayer.ml says how a question is worded.
struct Question {
  std::string text;
  std::function<bool(const QuorumCode&, const std::string& answer)> agrees;
};

// The model counts parties and quorums from 0.
std::string from_zero(const auto& ids) {
  std::string text = std::to_string(ids.size());
  for (const auto id : ids) text += fmt::format(" {}", id.value() - 1);
  return text;
}

struct CommonString {
  std::size_t n;
  std::size_t q;
  Values elements;

  // The least and the greatest element come up often, since they make the carries.
  CommonString(std::size_t parties, std::size_t seats, Stream& stream)
      : n(parties), q(seats), elements(Shifts::string_length(n, q)) {
    for (Element& element : elements) {
      const std::array choices{std::uint64_t{0}, default_prime - 1, stream.below(default_prime)};
      element = {choices.at(std::min<std::size_t>(stream.below(8), 2))};
    }
  }
  [[nodiscard]] std::string text() const {
    std::string words = fmt::format("{} {} {} {}", n, q, default_prime, elements.size());
    for (const Element element : elements) words += fmt::format(" {}", element.residue);
    return words;
  }
};

Question about_length(std::size_t n, std::size_t q) {
  return {fmt::format("length {} {} {}", n, q, Shifts::element_bits),
          [=](const QuorumCode& code, const std::string& answer) {
            return answer == std::to_string(code.length(n, q));
          }};
}

Question about_quorums(const CommonString& s) {
  return {"quorums " + s.text(), [=](const QuorumCode& code, const std::string& answer) {
            std::vector<std::string> rosters;
            for (const Roster& quorum : code.quorums(s.elements, s.n, s.q))
              rosters.push_back(from_zero(quorum));
            return answer == fmt::to_string(fmt::join(rosters, " "));
          }};
}

Question about_goodness(const CommonString& s, const PartySet& corrupt, Network network) {
  const std::size_t f = Committee::of_quorum(s.q, network).f;
  return {fmt::format("good {} {} {}", s.text(), f, from_zero(corrupt)),
          [=](const QuorumCode& code, const std::string& answer) {
            const bool good = code.all_good(code.quorums(s.elements, s.n, s.q), corrupt, network);
            return answer == (good ? "true" : "false");
          }};
}

// One party's own work: it finds its seats, and the members of one quorum, without the others.
std::array<Question, 2> about_one_party(const CommonString& s, PartyId party) {
  const Shifts shifts(s.elements, s.n, s.q);
  const QuorumId own(party.value());
  const auto is = [](const Roster& expected) {
    return
        [=](const QuorumCode&, const std::string& answer) { return answer == from_zero(expected); };
  };
  return {Question{fmt::format("holders {} {}", s.text(), from_zero(std::vector(s.q, own))),
                   is(shifts.members(own))},
          Question{fmt::format("holders {} {}", s.text(), from_zero(shifts.quorums_of(party))),
                   is(Roster(s.q, party))}};
}

// The answer is the double nearest to the exact fraction. The code may be one double off.
Question about_bound(const Population& p, std::size_t q) {
  return {fmt::format("bound {} {} {} {}", p.n, p.t, q, (q - 1) / p.bad_fraction),
          [=](const QuorumCode& code, const std::string& answer) {
            const double exact = std::strtod(answer.c_str(), nullptr);
            return std::nextafter(code.bound(p, q), exact) == exact;
          }};
}

std::vector<Question> quorum_questions(const Effort& effort) {
  Stream stream(effort.seed, "quorums replay");
  const auto from_4_to = [&](std::size_t most) { return 4 + stream.below(most - 3); };
  std::vector<Question> all;
  for (std::size_t trial = 0; trial < effort.trials(200); ++trial) {
    const Network network = trial % 2 == 0 ? Network::sync : Network::async;
    const std::size_t fraction = bad_fraction(network);
    const std::size_t few = from_4_to(48);
    const CommonString small(few, from_4_to(few), stream);
    const PartySet corrupt =
        corrupt_at_random(few, stream.below(few / fraction + 2), stream.word());
    all.push_back(about_length(few, small.q));
    all.push_back(about_quorums(small));
    all.push_back(about_goodness(small, corrupt, network));
    all.push_back(about_bound({few, stream.below(few + 1), fraction}, small.q));

    // Up to the largest n that `plan` takes, and often at a power of 2, where a shift grows a bit.
    const std::size_t power = std::size_t{8} << stream.below(30);
    const std::size_t n = trial % 3 == 0 ? power - stream.below(2) : from_4_to(power);
    const CommonString large(n, from_4_to(std::min<std::size_t>(n, 100)), stream);
    all.push_back(about_length(n, large.q));
    const PartyId party(1 + stream.below(std::min(n, max_parties)));
    if (n <= max_parties) std::ranges::move(about_one_party(large, party), std::back_inserter(all));
    const Population population{n, stream.below(n / (2 * fraction) + 1), fraction};
    const double failure = trial % 4 < 2 ? default_failure : 0x1p-40;
    all.push_back(about_bound(population, large.q));
    if (trial % 5 == 0)
      all.push_back(about_bound(population, smallest_quorum_size(population, failure).value()));
  }
  return all;
}

std::vector<std::pair<const char*, QuorumCode>> broken_quorum_codes() {
  const QuorumCode sound;
  const auto sorted = [=](const Values& string, std::size_t n, std::size_t q) {
    Quorums quorums = sound.quorums(string, n, q);
    for (Roster& quorum : quorums) std::ranges::sort(quorum);
    return quorums;
  };
  const auto stretched = [=](const Values& string, std::size_t n, std::size_t q) {
    return sound.quorums({string.front()}, n, q);
  };
  const auto shorter = [=](std::size_t n, std::size_t q) { return sound.length(n, q) - 1; };
  const auto lenient = [=](const Quorums& quorums, const PartySet& corrupt, Network) {
    return sound.all_good(quorums, corrupt, Network::sync);
  };
  const auto of_one = [](const Population& p, std::size_t q) {
    return real(bad_quorum_chance(p, q));
  };
  const auto lower = [](const Population& p, std::size_t q) {
    return failure_bound(p, q) * (1 - 1e-12);
  };
  return {
      {"a string with no spare element", {.length = shorter}},
      {"quorums that are hashed", {.quorums = std::bind_front(quorums_from, Derivation::hashed)}},
      {"shifts from the first element alone", {.quorums = stretched}},
      {"seats in the order of the parties", {.quorums = sorted}},
      {"a third of corrupt seats in an asynchronous quorum", {.all_good = lenient}},
      {"the chance for one quorum in place of n", {.bound = of_one}},
      {"a bound that is too low by a part in 10^12", {.bound = lower}}};
}

Finding quorums_replay(const Effort& effort) {
  Finding finding{Evidence::sampled};
  const Proofs* proofs = proofs_for(finding, effort);
  if (proofs == nullptr) return finding;
  const std::vector<Question> questions = quorum_questions(effort);
  std::string input;
  for (const Question& question : questions) input += question.text + "\n";
  const std::string output = proofs->ask("quorums-replayer", input);
  const std::vector<std::string_view> answers = split(output, ';');
  finding.trials = questions.size();
  finding.require(answers.size() == questions.size(), "the replayer left questions unanswered");
  if (!finding.passed) return finding;

  const auto difference = [&](const QuorumCode& code) -> std::string {
    for (std::size_t k = 0; k < questions.size(); ++k) {
      if (!questions[k].agrees(code, std::string(answers[k])))
        return fmt::format("to {} the model answers {}", excerpt(questions[k].text),
                           excerpt(answers[k]));
    }
    return "";
  };
  const std::string differs = difference({});
  finding.require(differs.empty(), differs);
  finding.scope =
      "all the quorums of random strings for n up to 48, one party's for n up to 2^20, and the "
      "failure bound for n up to 2^32, in both networks";
  finding.conclude(fmt::format("the code gives what the model does for {}; {}", finding.scope,
                               zero_failure_bound(effort.trials(200))));
  for (const auto& [name, code] : broken_quorum_codes()) {
    const std::string how = difference(code);
    finding.controls.push_back({name, !how.empty(), how});
  }
  return finding;
}

}  // namespace

const Check quorums_replay_check{"quorums-replay", quorums_replay};

}  // namespace qmpc
