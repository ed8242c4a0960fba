#pragma once

#include <map>
#include <optional>
#include <string>

#include "impl/runtime/net/process.hpp"

namespace qmpc {

// In an asynchronous network a receiver may need every honest seat's declaration, opening or note
// from a quorum, since the corrupt seats can withhold theirs. So once f + 1 honest seats have sent
// one, all honest seats owe it, even those that have their own result.
class Debts {
 public:
  Debts(const PartySet& corrupt, std::size_t quorum_size)
      : corrupt_(&corrupt), quorum_size_(quorum_size) {}

  // A message that an honest party sends.
  void see(const Envelope& e, const Origin& origin);
  // At the end of the run.
  [[nodiscard]] std::optional<std::string> unpaid() const;

 private:
  struct Debt {
    std::size_t paid = 0;
    std::size_t debtors = 0;
    std::size_t f = 0;
    Envelope example{};
  };

  const PartySet* corrupt_;
  std::size_t quorum_size_;
  std::map<std::uint64_t, Debt> debts_;  // By a hash of the channel, the senders and the receiver.
};

}  // namespace qmpc
