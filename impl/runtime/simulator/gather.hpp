#pragma once

#include <sstream>

#include "impl/runtime/net/archive.hpp"
#include "impl/runtime/simulator/cluster.hpp"

namespace qmpc {

// Every rank's value, at every rank. Without a cluster there is one rank.
template <class T>
std::vector<T> gather(Cluster* cluster, T mine) {
  std::vector<T> all;
  if (cluster == nullptr) {
    all.push_back(std::move(mine));
    return all;
  }
  std::ostringstream out;
  cereal::BinaryOutputArchive{out}(mine);
  const std::string text = std::move(out).str();
  for (const Bytes& bytes : cluster->exchange({cluster->size(), Bytes(text.begin(), text.end())})) {
    std::istringstream in(std::string(bytes.begin(), bytes.end()));
    cereal::BinaryInputArchive{in}(all.emplace_back());
  }
  return all;
}

}  // namespace qmpc
