#pragma once

#include "impl/blocks/sync/blocks.hpp"
#include "impl/extensions/linear/segment.hpp"
#include "impl/runtime/circuits/layers.hpp"

namespace qmpc {

// A seat's shares of all that its committee has prepared. Each is handed out once, in the form that
// one of the online protocols takes. The shares of a dismissed seat are never used.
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

  void serialize(auto& archive) { archive(crew, triples, randoms); }
};

// What it takes to commit, to multiply and to move so many wires.
[[nodiscard]] Order order_for(const Committee& committee, Domain domain, std::size_t inputs,
                              std::size_t products, std::size_t moved);

// A column yields a batch of sharings, and the columns are dealt evenly to segments. A fault wastes
// one segment, and there are at most f; but each ends in an agreement, so small orders have fewer.
[[nodiscard]] Order columns_of(const Committee& committee, Order order);
[[nodiscard]] std::size_t segment_count(const Committee& committee, Order columns);
// The columns of segment k. The first segments have a column more, of triples, of random sharings,
// or of both.
[[nodiscard]] Order segment_columns(Order columns, std::size_t segments, std::size_t k);

// Prepares a stock. Only members call it. All honest ones end with the same crew, in the same
// round.
Task<Stock> prepare_stock(Seat& me, Blocks& tools, Committee committee, Order order);
[[nodiscard]] Round stock_rounds(const Blocks& tools, const Committee& committee, Order order);

}  // namespace qmpc
