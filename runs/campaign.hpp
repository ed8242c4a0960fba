#pragma once

#include <mutex>

#include "impl/runtime/simulator/gather.hpp"
#include "runs/parallel.hpp"

namespace qmpc {

// The results of job(0) ... job(count - 1), at every rank. On a cluster each rank runs one job at
// a time, and otherwise each core does. Jobs share nothing, so it makes no difference where they
// run.
template <class Result>
std::vector<Result> run_campaign(std::size_t count, const std::function<Result(std::size_t)>& job,
                                 Cluster* cluster, const ShowProgress& progress = {}) {
  std::vector<Result> results(count);
  if (cluster == nullptr) {
    std::mutex reporting;
    std::size_t done = 0;
    parallel_for(count, [&](std::size_t i) {
      results[i] = job(i);
      const std::scoped_lock lock(reporting);
      if (progress) progress(++done, count);
    });
    return results;
  }
  std::map<std::size_t, Result> mine;
  while (const auto i = cluster->take_job(count)) {
    mine[*i] = job(*i);
    if (progress) progress(*i + 1, count);
  }
  for (auto& theirs : gather(cluster, std::move(mine))) {
    for (auto& [i, result] : theirs) results[i] = std::move(result);
  }
  return results;
}

}  // namespace qmpc
