#pragma once

#include "impl/runtime/net/message.hpp"

namespace qmpc {

// What a seat tells another in a step that detects faults and corrects none.
struct LinearStep {
  static constexpr const char* name = "linear.step";
  // The four steps of a segment, and the step that compares announced inputs.
  static constexpr std::uint32_t deal = 0;
  static constexpr std::uint32_t check = 1;
  static constexpr std::uint32_t spread = 2;
  static constexpr std::uint32_t alarm = 3;
  static constexpr std::uint32_t fingerprint = 4;
  BOOST_HANA_DEFINE_STRUCT(LinearStep, (std::uint32_t, step), (Values, values));
};

// All that a seat drew and heard in a failed segment, step by step and sender by sender.
struct Testimony {
  static constexpr const char* name = "linear.testimony";
  BOOST_HANA_DEFINE_STRUCT(Testimony, (Values, coins), (Values, heard));
};

// By their testimonies, at this position of a message one value was sent and another heard.
struct Discrepancy {
  static constexpr const char* name = "linear.discrepancy";
  BOOST_HANA_DEFINE_STRUCT(Discrepancy, (std::uint32_t, step), (SeatId, sender), (SeatId, receiver),
                           (std::uint32_t, position), (Element, sent), (Element, heard));
};

// As a value to agree on, an alarm; as a broadcast, a denial of a discrepancy.
struct Objection {
  static constexpr const char* name = "linear.objection";
  BOOST_HANA_DEFINE_STRUCT(Objection, (bool, raised));
};

// For a seat that does not know whose shares count. A dismissed sender has none.
struct CrewOpening {
  static constexpr const char* name = "linear.opening";
  BOOST_HANA_DEFINE_STRUCT(CrewOpening, (std::vector<std::uint32_t>, dismissed),
                           (std::vector<Share>, shares));
};

}  // namespace qmpc
