#pragma once

#include "impl/blocks/async/avss_reconst.hpp"
#include "impl/blocks/async/blocks.hpp"

namespace qmpc {

// Canetti and Rabin's coin, from AVSS. It starts when it is made. Each bit is the one that all
// honest members get with probability over 1/4; otherwise they may get different ones.
class Coin {
 public:
  Coin(const Channel& me, AsyncBlocks& tools, const Committee& committee);
  Future<bool> value;

 private:
  struct Member {
    AsyncSharing* sharing;       // Its secrets, one for each member.
    AsyncBroadcast* attachment;  // The dealers whose secrets add up to its value.
    AsyncBroadcast* acceptance;  // The members whose values it knows to be fixed.
    AvssReconst* opening;        // Its value.
    std::optional<std::vector<SeatId>> dealers{};
    std::optional<std::vector<SeatId>> accepts{};
    bool accepted = false;
    bool opened = false;
  };
  template <class Predicate>
  [[nodiscard]] std::vector<SeatId> those(Predicate holds) const;
  void advance();
  void open_values();

  Channel me_;
  Committee committee_;
  std::vector<Member> members_;
  bool attached_ = false;
  bool reported_ = false;
  std::optional<std::vector<SeatId>> counted_;
};

}  // namespace qmpc
