#pragma once

#include "cli/common/shared_options.hpp"
#include "runs/scenario.hpp"

namespace qmpc::cli {

// A run as a person would follow it: its messages, what the adversary did to each, and what the
// honest seats decided. In a synchronous round, what is equal shares a line.
class Transcript {
 public:
  enum class Mark : std::uint8_t { none, changed, added, dropped, decision };
  static constexpr std::array<std::string_view, 5> mark_names{"", "changed", "added", "dropped",
                                                              "decision"};
  struct End {
    PartyId party;
    SeatId seat;
    friend auto operator<=>(const End&, const End&) = default;
  };
  // A decision is about `from`, and those in `to` made it.
  struct Line {
    Round round = 0;
    Mark mark = Mark::none;
    InstanceId instance;
    std::uint64_t channel = 0;
    End from;
    Payload payload;
    Payload intended{};  // What honest code would have sent, if that is something else.
    Offence offence{};
    std::vector<End> to{};
  };
  using Reader = std::function<void(const Line&)>;

  // Throws InputError for a filter that names no party or stage.
  Transcript(const Conditions& conditions, const Display& options, Reader reader);

  // Sets the probes `revised` and `blamed`. The tap is to call `add`.
  void attach(World::Probes& probes);
  void add(Round round, const Envelope& envelope);
  void finish();
  [[nodiscard]] std::size_t shown() const { return shown_; }
  [[nodiscard]] std::size_t seen() const { return seen_; }

 private:
  struct Wanted {
    Stage stage;
    std::optional<std::size_t> index;
  };
  using Route = std::tuple<InstanceId, std::uint64_t, SeatId, SeatId>;
  [[nodiscard]] bool wants(const Envelope& envelope, Mark mark) const;
  void put(Round round, Mark mark, const Envelope& e, const Payload& intended = {},
           Offence offence = {});

  const Conditions* conditions_;
  Reader reader_;
  PartySet parties_;
  std::vector<Wanted> instances_;
  bool only_marked_;
  // What corrupt parties' honest code has sent and the network not yet shown: as it went out, and
  // as it was meant.
  std::multimap<Route, std::pair<Payload, Payload>> under_way_;
  std::set<std::tuple<InstanceId, SeatId, SeatId, Offence>> decided_;
  Round round_ = 0;
  std::optional<Line> pending_;
  std::vector<Line> decisions_;  // Of this round.
  std::size_t shown_ = 0;
  std::size_t seen_ = 0;
};

// Such as P3*[0], for the corrupt party 3 in seat 0.
[[nodiscard]] std::string end_name(const Conditions& conditions, Transcript::End end);
// What a seat decides when it blames `culprit` for this.
[[nodiscard]] std::string decision_text(Offence offence, const std::string& culprit);
// A message, and what it was meant to be. A long one is cut, around where the two first differ.
[[nodiscard]] std::pair<std::string, std::string> contents_of(const Transcript::Line& line,
                                                              const Conditions& conditions,
                                                              bool whole);

}  // namespace qmpc::cli
