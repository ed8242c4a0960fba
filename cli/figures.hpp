#pragma once

#include <cmath>

#include <fmt/format.h>

#include "cli/common/report.hpp"
#include "properties/costs/model.hpp"

namespace qmpc::cli {

// A predicted cost, as the keys that `plan` and `sweep` share.
inline void add_figures(Json& json, const StageCost& cost) {
  // Whole numbers are written as such, as far as a double keeps them.
  const auto number = [](double x) {
    return x < 0x1p53 && x == std::floor(x) ? Json(static_cast<std::uint64_t>(x)) : Json(x);
  };
  for (const auto& [name, measure] : measures) {
    json[fmt::format("{}_mean", name)] = number(cost.mean.*measure);
    json[fmt::format("{}_max", name)] = cost.max ? number(*cost.max.*measure) : Json();
  }
  json["latency"] = cost.latency < countless_rounds ? Json(cost.latency) : Json();
}

}  // namespace qmpc::cli
