#include "impl/paper/quorums/srs_agreement.hpp"

namespace qmpc {

Task<> SrsAgreement::keep_time(Party& party, Toolbox& tools) {
  // Protocol 17, step 1. Layer by layer, up to the top layer l*.
  for (std::size_t layer = 1;; ++layer) {
    // Protocol 17, step 2. The committee of each e-node is the winners of its children.
    // Protocol 17, step 3. Below the top it runs Elect-Subcommittee.
    hold_elections(party, tools, layer);
    co_await party.until(rounds(graph().sizes(), layer, tools));
    if (layer == graph().top()) co_return;
    tell_rosters(layer + 1);
    co_await party.until(party.now() + layer + 2);
  }
}

// Protocol 17, step 4. The top committee tosses one value, which is the string.
std::size_t SrsAgreement::tosses(const Path& path) const {
  return is_top(path) ? 1 : ElectSubcommittee::tosses(path);
}

void SrsAgreement::report(const Path& path, const Values& tossed) {
  if (!graph().has_elections()) {
    string.set(tossed.front());  // Every party is in that committee.
  } else if (is_top(path)) {
    // Protocol 17, step 5. Each member sends the string up its path to s(A*), which is everybody.
    router().send({Hop::result, 0, path, 0, tossed, {}});
  } else {
    ElectSubcommittee::report(path, tossed);
  }
}

void SrsAgreement::accept(const Hop& result) {
  if (!is_top(result.path)) {
    ElectSubcommittee::accept(result);
  } else if (!result.values.empty()) {
    // Protocol 17, step 6. A party takes the string that a majority have sent.
    string.set(result.values.front());
  }
}

// The results go up, the winners go across, and then whole rosters come down.
Round SrsAgreement::rounds(const ElectionSizes& sizes, std::size_t layer, const Blocks& tools) {
  const Round election = sizes.waves + tools.vss_rounds(Committee::of_quorum(sizes.seats()));
  Round known = 0;
  for (std::size_t l = 1; l <= layer; ++l) known += (l > 1 ? l + 1 : 0) + election + l + 2;
  return known;
}

}  // namespace qmpc
