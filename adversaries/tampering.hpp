#pragma once

#include "impl/runtime/algebra/dice.hpp"
#include "impl/runtime/net/message.hpp"

// Changes to a message of any type, through its Hana fields.
namespace qmpc {

// Still well-formed, with one field changed: an element, a number, a length or a nested message.
[[nodiscard]] Payload altered(const Field& field, const Payload& payload, Dice& dice);

// One step from what it was: an element or a byte more or less, a number at one of these limits or
// in a longer form, or a field altered.
[[nodiscard]] Payload nudged(const Field& field, const Payload& payload,
                             std::span<const std::size_t> limits, Dice& dice);

// A well-formed message of the type with this tag, with random contents.
[[nodiscard]] Payload forged(const Field& field, std::uint32_t tag, Dice& dice);

// Broken at the level of bytes: cut, extended, overwritten, or with an element outside the field.
[[nodiscard]] Payload garbled(const Payload& payload, Dice& dice);

// As the visitor leaves it. A payload that is not of this type stays as it is.
Payload rewritten(const Field& field, std::uint32_t tag, const Payload& payload,
                  FieldVisitor& visitor);

}  // namespace qmpc
