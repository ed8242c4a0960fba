#pragma once

#include "impl/extensions/linear/stock.hpp"

// What a crew does with its stock. All of it corrects errors, so no step is ever repeated.
namespace qmpc {

// So few sharings are cheaper to send whole, in one round.
inline constexpr std::size_t opened_directly = 2;
inline constexpr Round opening_rounds = 2;

// Opens sharings to all members. A whole batch costs two elements between each two seats.
Task<Values> open_batch(Seat& me, const Crew& crew, std::vector<Share> shares);

// Beaver's multiplication, on what Stock::to_multiply gives.
Task<std::vector<Share>> multiply_prepared(Seat& me, const Crew& crew, std::vector<Share> prepared);

// Opens sharings to a seat that need not know the crew. The receiver first raises its limit on
// message size, to fit the list of dismissed seats. Every member then sends, and the receiver
// decodes in the next round.
void await_crew(Seat& me, const Committee& committee, std::size_t count);
void open_to(Seat& me, const Crew& crew, SeatId receiver, std::vector<Share> shares);
[[nodiscard]] Values hear_crew(Seat& me, const Committee& committee, std::size_t count);

// On what Stock::to_move gives: opens y + s_1 j + ... + s_f j^f to the j-th seat from `first` on.
// What those seats hear is a fresh sharing of y, which is right at every one of them.
void move_to(Seat& me, const Crew& crew, SeatId first, const std::vector<Share>& prepared);
Task<std::vector<Share>> hear_moved(Seat& me, Committee committee, std::size_t count);

// Moves sharings from the crew to the whole committee, in one round, if the two differ.
Task<std::vector<Share>> restore(Seat& me, Stock& stock, std::vector<Share> shares);

// From a member's shares of the inputs to those of all wires.
Task<std::vector<Share>> evaluate_prepared(Seat& me, Stock& stock, const Circuit& circuit,
                                           std::vector<Share> wires);

}  // namespace qmpc
