#pragma once

#include <boost/version.hpp>

// Boost has open addressing from 1.81 on, which is faster. Nothing depends on the order of entries.
#if BOOST_VERSION >= 108100
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#else
#include <unordered_map>
#include <unordered_set>

#include <boost/container_hash/hash.hpp>
#endif

namespace qmpc {

#if BOOST_VERSION >= 108100
template <class Key, class Value, class Hash = boost::hash<Key>>
using HashMap = boost::unordered_flat_map<Key, Value, Hash>;
template <class Key>
using HashSet = boost::unordered_flat_set<Key>;
#else
template <class Key, class Value, class Hash = boost::hash<Key>>
using HashMap = std::unordered_map<Key, Value, Hash>;
template <class Key>
using HashSet = std::unordered_set<Key>;
#endif

}  // namespace qmpc
