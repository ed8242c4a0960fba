#include "impl/runtime/algebra/tests/support.hpp"
#include "impl/runtime/simulator/payload_pool.hpp"

namespace qmpc {
namespace {

Payload long_payload(std::uint64_t last) { return {1, elements({1, 2, 3, 4, 5, 6, last}), {}}; }

Payload first_six(const Payload& whole) {
  return whole.part(1, whole.elements().first(6), whole.skeleton());
}

TEST(Payloads, ARememberedRangeCheckHoldsOnlyForWhatWasChecked) {
  const Payload payload = long_payload(7);
  EXPECT_TRUE(payload.lies_in(Field(11)));
  EXPECT_FALSE(payload.lies_in(Field(7)));
  EXPECT_TRUE(first_six(payload).lies_in(Field(7)));
  EXPECT_FALSE(payload.lies_in(Field(7)));
}

TEST(Payloads, APoolStoresEqualOnesOnceAndConfusesNoOthers) {
  const auto ending_in = [](std::uint64_t last) {
    Values values(1000);
    values.front() = {9 - last};  // So that the checksums agree.
    values.back() = {last};
    return Payload(1, values, {});
  };
  PayloadPool pool;
  const Payload first = pool.pooled(ending_in(1));
  EXPECT_EQ(pool.pooled(ending_in(2)), ending_in(2));
  EXPECT_EQ(pool.pooled(ending_in(1)).elements().data(), first.elements().data());
  pool.clear();
  EXPECT_NE(pool.pooled(ending_in(1)).elements().data(), first.elements().data());
}

}  // namespace
}  // namespace qmpc
