#pragma once

#include "impl/paper/quorums/elect_subcommittee.hpp"

namespace qmpc {

// SRS-Agreement (Protocol 17) at one party, in either network: elections on each layer but the top,
// whose committee tosses the string.
class SrsAgreement final : public ElectSubcommittee {
 public:
  // With asynchronous tools it starts at once. Without, `keep_time` must run too.
  SrsAgreement(AsyncParty& party, const Channel& me, const ElectionGraph& graph,
               AsyncToolbox* tools)
      : ElectSubcommittee(party, me, graph, tools) {
    take_first_seats();
  }

  Task<> keep_time(Party& party, Toolbox& tools);
  // The round by which the results of this layer have arrived.
  [[nodiscard]] static Round rounds(const ElectionSizes& sizes, std::size_t layer,
                                    const Blocks& tools);

  // Almost every honest party gets the same one. Some may get another, or none.
  Future<Element> string;

 private:
  [[nodiscard]] bool is_top(const Path& path) const { return path.size() - 2 == graph().top(); }
  [[nodiscard]] std::size_t tosses(const Path& path) const override;
  void report(const Path& path, const Values& tossed) override;
  void accept(const Hop& result) override;
};

}  // namespace qmpc
