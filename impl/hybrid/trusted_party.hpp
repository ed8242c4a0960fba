#pragma once

#include "impl/blocks/sync/cmpc.hpp"
#include "impl/hybrid/hybrid.hpp"
#include "spec/functionalities/arithmetic.hpp"

// The trusted party's side of each stand-in: it reads the calls, asks spec/, and replies.
namespace qmpc {

void serve_ba(Seat& trusted, const PartySet& corrupt, const Committee& committee,
              std::size_t batch);
void serve_vss(Seat& trusted, const PartySet& corrupt, const Sharing& sharing);
void serve_cmpc(Seat& trusted, const PartySet& corrupt, const Computation& computation);

// Some seats of a roster in the terms of spec/, numbered from 0.
[[nodiscard]] spec::Seats spec_seats(const Field& field, const Roster& roster,
                                     const PartySet& corrupt, SeatRange range, std::size_t degree);

// Each seat's rows of all the dealer's polynomials; none if any of them is no sharing.
[[nodiscard]] std::vector<Values> deal_rows(const spec::Seats& seats, const VssCall& call,
                                            std::size_t secrets);

}  // namespace qmpc
