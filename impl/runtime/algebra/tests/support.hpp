#pragma once

#include <gtest/gtest.h>

#include "impl/runtime/algebra/field.hpp"
#include "spec/error.hpp"

namespace qmpc {

template <class Action>
testing::AssertionResult refuses(Action action, const std::string& cause) {
  try {
    action();
  } catch (const InputError& error) {
    if (std::string(error.what()).find(cause) != std::string::npos)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << "wanted '" << cause << "' in: " << error.what();
  }
  return testing::AssertionFailure() << "accepted, and should have said: " << cause;
}

inline Values elements(std::initializer_list<std::uint64_t> residues) {
  Values values;
  for (const std::uint64_t residue : residues) values.push_back({residue});
  return values;
}

inline Element dot(const Field& field, std::span<const Element> a, std::span<const Element> b) {
  Element sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum = field.mul_add(a[i], b[i], sum);
  return sum;
}

}  // namespace qmpc
