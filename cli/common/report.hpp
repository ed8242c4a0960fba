#pragma once

#include <iosfwd>
#include <string>

#include <nlohmann/json.hpp>

#include "runs/quorum_building.hpp"

namespace qmpc::cli {

using Json = nlohmann::ordered_json;

// A result in both forms: a JSON object for scripts and a short table for people.
class Report {
 public:
  Json& operator[](const char* key) { return json_[key]; }
  void row(const std::string& label, const std::string& text);
  void rows(const std::string& label, const std::vector<std::string>& words);
  [[nodiscard]] const std::string& table() const { return table_; }
  void print(std::ostream& out, bool as_json) const;

 private:
  Json json_ = Json::object();
  std::string table_;
};

// What every run reports: who was corrupt, what was idealised, who was caught, and the cost.
void add_run(Report& report, const Conditions& conditions, const RunReport& run,
             const std::vector<std::string>& assumes = {});
// Its name, or else its tactics.
[[nodiscard]] std::string attack_name(const Attack& attack);
[[nodiscard]] Json cost_json(const Cost& cost);
// The second is 0 if no quorums are built, and none if their sizes have no bound.
void add_failure_bound(Report& report, double of_quorums, std::optional<double> of_building);
void add_building(Report& report, const Conditions& conditions, const QuorumBuilding& built);
void add_verdict(Report& report, const std::vector<std::string>& faults);

[[nodiscard]] std::vector<std::size_t> numbers(const PartySet& parties);
// The first few items, and how many more there are.
[[nodiscard]] std::string abridged(const std::vector<std::string>& items);
[[nodiscard]] std::string abridged(const PartySet& parties);

[[nodiscard]] std::vector<std::string> names_of(const Idealised& idealised);
// Such as "1 move" and "2 moves".
[[nodiscard]] std::string counted(std::size_t count, const std::string& thing);
// The path as one word of a shell.
[[nodiscard]] std::string quoted_path(const std::string& path);
// The words in lines of at most 100 columns, after a label.
[[nodiscard]] std::string wrapped(const std::string& label, const std::vector<std::string>& words);

}  // namespace qmpc::cli
