#pragma once

#include "impl/circuits/layers.hpp"
#include "impl/sync/linear/segment.hpp"
#include "impl/sync/toolbox.hpp"

namespace qmpc {

// A seat's shares of all that its committee has prepared. Each is handed out once, in the form that
// one of the online protocols takes. A dismissed seat's mean nothing.
struct Stock {
  Crew crew;
  std::vector<Share> triples{};
  std::vector<Share> randoms{};

  // x, y, a, b and ab for each product.
  [[nodiscard]] std::vector<Share> to_multiply(const std::vector<Factors>& factors);
  // Each share, and f random ones.
  [[nodiscard]] std::vector<Share> to_move(const std::vector<Share>& shares);
  // A mask for each wire, and then for each bit a triple.
  [[nodiscard]] std::vector<Share> to_commit(std::size_t wires, Domain domain);
};

// What it takes to commit, to multiply and to move so many wires.
[[nodiscard]] Order order_for(const Committee& committee, Domain domain, std::size_t inputs,
                              std::size_t products, std::size_t moved);

// A column yields a batch of sharings, and the columns are dealt evenly to segments. A fault wastes
// one segment, and there are at most f; but each ends in an agreement, so small orders have fewer.
[[nodiscard]] Order columns_of(const Committee& committee, Order order);
[[nodiscard]] std::size_t segment_count(const Committee& committee, Order columns);
// Of the k-th. The first segments have a column more, of one kind or of both.
[[nodiscard]] Order segment_columns(Order columns, std::size_t segments, std::size_t k);

// For the members. All honest ones end with the same crew, in the same round.
Task<Stock> prepare_stock(Seat& me, Toolbox& tools, Committee committee, Order order);
[[nodiscard]] Round stock_rounds(const Toolbox& tools, const Committee& committee, Order order);

}  // namespace qmpc
