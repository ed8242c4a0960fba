#pragma once

#include "impl/blocks/sync/blocks.hpp"
#include "impl/extensions/linear/messages.hpp"
#include "impl/extensions/linear/segment.hpp"

// Player elimination: the committee agrees whether a step went wrong, and if so on two seats of
// which one is corrupt.
namespace qmpc {

// One seat's own record of a segment.
struct Transcript {
  Values coins;
  std::array<Segment::Mail, Segment::steps> said;
  std::array<Segment::Mail, Segment::steps> heard;
};

// One step within the crew. A message that is missing or malformed is read as zeros.
void say_step(Seat& me, const Crew& crew, std::uint32_t step, const Segment::Mail& mail);
[[nodiscard]] Segment::Mail hear_step(Seat& me, const Crew& crew, std::uint32_t step,
                                      std::size_t length);

// From what the seat heard in an alarm step. True if an honest seat raised the alarm, and only if
// an honest seat heard one.
Task<bool> detect_fault(Seat& me, Blocks& tools, const Crew& crew, const Segment::Mail& alarms);

// The segment is thrown away, so its coins may be shown to a referee.
Task<Crew> locate_fault(Seat& me, Blocks& tools, const Crew& crew, Order columns,
                        const Transcript& record);

[[nodiscard]] Round detection_rounds(const Blocks& tools, const Committee& committee);
[[nodiscard]] Round location_rounds(const Blocks& tools, const Committee& committee);

}  // namespace qmpc
