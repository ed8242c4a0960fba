#include "adversaries/tampering.hpp"
#include "impl/runtime/algebra/tape.hpp"
#include "impl/runtime/algebra/tests/support.hpp"
#include "impl/runtime/net/message.hpp"

namespace qmpc {
namespace {

struct Portion {
  BOOST_HANA_DEFINE_STRUCT(Portion, (SeatId, seat), (Share, share));
};

// No adversary code knows of this type.
struct Sample {
  static constexpr const char* name = "test.sample";
  BOOST_HANA_DEFINE_STRUCT(Sample, (Element, element), (bool, flag), (std::uint32_t, number),
                           (Values, values), (std::vector<Portion>, parts), (Payload, inner));
};

Sample sample() {
  return {{5}, true, 300, elements({1, 2}), {{SeatId(3), {{4}}}}, encode(Sample{})};
}

TEST(Messages, OneDefinitionGivesEncodingSizeAndPrinting) {
  const Field field(7);
  const Payload payload = encode(sample());
  EXPECT_EQ(payload.elements().size(), 5U);
  EXPECT_EQ(payload.size(), payload.to_bytes().size());
  EXPECT_EQ(encode(decode<Sample>(field, Payload::from_bytes(payload.to_bytes())).value()),
            payload);
  EXPECT_EQ(describe(field, payload),
            "test.sample{element(5) flag(1) number(300) values(1 2) parts(seat(3) share(4)) inner("
            "test.sample{element(0) flag(0) number(0) values() parts() inner(-)})}");
  EXPECT_EQ(describe(Field(5), payload), "garbage{" + std::to_string(payload.size()) + " bytes}");
}

TEST(Messages, TamperingReachesEveryFieldOfANewType) {
  const Field field;
  const Sample original = sample();
  std::set<std::string> changed;
  for (std::uint64_t key = 0; key < 300; ++key) {
    Dice dice(key);
    const Sample s = decode<Sample>(field, altered(field, encode(original), dice)).value();
    if (s.element != original.element) changed.insert("element");
    if (s.flag != original.flag) changed.insert("flag");
    if (s.number != original.number) changed.insert("number");
    if (s.values != original.values) changed.insert(s.values.size() == 2 ? "value" : "length");
    if (!s.parts.empty() && s.parts[0].seat != SeatId(3)) changed.insert("seat");
    if (!s.parts.empty() && s.parts[0].share != Share{{4}}) changed.insert("share");
    if (s.inner != original.inner) changed.insert("inner");
    EXPECT_TRUE(decode<Sample>(field, forged(field, tag_of<Sample>, dice)));
  }
  EXPECT_EQ(changed.size(), 8U);
}

TEST(Messages, EveryCutAndEveryExtensionIsRefused) {
  Bytes bytes = encode(sample()).to_bytes();
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(decode<Sample>(Field(), Payload::from_bytes(std::span(bytes).first(size))))
        << size;
  }
  bytes.push_back(0);
  EXPECT_FALSE(decode<Sample>(Field(), Payload::from_bytes(bytes)));
}

TEST(Messages, AnyBytesDecodeToNoMoreThanTheyHold) {
  const Field field;
  Stream stream(1, "bytes");
  std::size_t accepted = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    Bytes bytes = encode(sample()).to_bytes();
    for (std::size_t run = 1 + stream.below(6), at = stream.below(bytes.size()); run > 0; --run) {
      bytes[at++ % bytes.size()] = static_cast<std::uint8_t>(trial % 2 == 0 ? stream.word() : 0xFF);
    }
    if (const auto decoded = decode<Sample>(field, Payload::from_bytes(bytes))) {
      ++accepted;
      ASSERT_LE(encode(*decoded).size(), bytes.size());
      ASSERT_TRUE(field.contains(decoded->element));
    }
  }
  EXPECT_GT(accepted, 100U);
  EXPECT_LT(accepted, 19000U);
}

}  // namespace
}  // namespace qmpc
