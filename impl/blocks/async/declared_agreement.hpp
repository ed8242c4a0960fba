#pragma once

#include "impl/blocks/async/blocks.hpp"

namespace qmpc {

// How an asynchronous agreement ends. A member declares the bit once it is sure of it, and decides
// only when the others no longer need it, so that its seat can be freed.
class DeclaredAgreement : public AsyncAgreement, protected Handler {
 protected:
  DeclaredAgreement(const Channel& me, const Committee& committee);
  void declare(bool bit);
  void take_declaration(SeatId from, const Payload& payload);

  Channel me_;
  Committee committee_;

 private:
  std::array<Voters, 2> deciders_;
  bool declared_ = false;
};

}  // namespace qmpc
