#pragma once

#include <map>

#include "runs/scenario.hpp"

namespace qmpc {

// What the scenarios of a check had, so that its scope says what ran and no more.
class Reach {
 public:
  void add(const Scenario& scenario);
  // Such as "3 synchronous in the lean seating (q = 4, 7; n <= 9; t <= 2; gates <= 3, products <=
  // 2)".
  [[nodiscard]] std::string text() const;

 private:
  struct Sizes {
    std::size_t scenarios = 0;
    std::set<std::size_t> q;
    std::size_t n = 0;
    std::size_t t = 0;
    std::size_t gates = 0;
    std::size_t products = 0;
  };
  std::map<std::string, Sizes> by_setting_;
};

}  // namespace qmpc
