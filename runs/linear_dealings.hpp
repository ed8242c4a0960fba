#pragma once

#include <map>

#include "impl/runtime/algebra/batch.hpp"
#include "impl/runtime/algebra/hash_tables.hpp"
#include "impl/runtime/net/process.hpp"

namespace qmpc {

// The monitor's record of what honest seats deal in the segments of the linear CMPC. Each secret is
// fresh and has a sharing of degree f, and at most one more at a degree that the crew's size
// dictates. No honest seat's share reaches a corrupt party, unless the segment is thrown away.
class LinearDealings {
 public:
  using Residues = HashSet<std::uint64_t>;
  using Told = std::function<bool(Element)>;

  // A message that an honest party sends.
  void see(const Field& field, Round now, const Envelope& e, const Origin& origin, bool to_honest);
  // `drawn` has the random values of all other sharings, and gains these.
  [[nodiscard]] std::optional<std::string> fault(const Field& field, const Told& told,
                                                 Residues& drawn) const;

 private:
  struct Dealing {
    Committee committee;
    SharesBySeat shares;
    std::size_t count = 0;
    std::size_t crew = 0;
    Values of_honest_seats{};
  };
  struct Segment {
    std::map<SeatId, Dealing> by_dealer;
    bool thrown_away = false;
  };
  [[nodiscard]] static bool is_fresh(const Field& field, const Dealing& dealing, Residues& drawn);

  std::map<InstanceId, std::map<Round, Segment>> segments_;
};

}  // namespace qmpc
