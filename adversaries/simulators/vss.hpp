#pragma once

#include "adversaries/simulators/emulation.hpp"
#include "adversaries/simulators/port.hpp"
#include "impl/blocks/rows.hpp"
#include "spec/functionalities/vss.hpp"

namespace qmpc {

// For an honest dealer it deals any polynomial that has the corrupt rows. For a corrupt dealer it
// reads the polynomial off the honest rows.
struct VssShareSimulator {
  Emulation& emulation;
  Sharing sharing;
  Port<spec::VssShare> port;
  Task<> play(Seat& me);
};

// An opening hides nothing, so it sends the shares that the functionality tells it.
struct VssReconstSimulator {
  Emulation& emulation;
  Committee committee;
  Port<spec::VssReconst> port;
  Task<> play(Seat& me);
};

// The polynomial of which the first f + 1 of these are rows.
[[nodiscard]] spec::Bivariate through_rows(const Field& field, const spec::Rows& rows,
                                           std::size_t f);
[[nodiscard]] Bivariate any_polynomial_with(const Field& field, const spec::Seats& seats,
                                            spec::Rows rows);

}  // namespace qmpc
