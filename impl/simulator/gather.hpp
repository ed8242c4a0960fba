#pragma once

#include <sstream>

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>

#include "impl/simulator/cluster.hpp"

namespace qmpc {

template <class Tag>
void serialize(auto& archive, Id<Tag>& id) {
  std::size_t value = id.value();
  archive(value);
  id = Id<Tag>(value);
}

void serialize(auto& archive, Element& element) { archive(element.residue); }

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
