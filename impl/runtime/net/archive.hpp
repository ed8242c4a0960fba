#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>

#include "spec/vocabulary.hpp"

namespace qmpc {

// How results travel between the processes of a cluster.
template <class Tag>
void serialize(auto& archive, Id<Tag>& id) {
  std::size_t value = id.value();
  archive(value);
  id = Id<Tag>(value);
}
void serialize(auto& archive, Element& element) { archive(element.residue); }
void serialize(auto& archive, Share& share) { archive(share.value); }

}  // namespace qmpc
