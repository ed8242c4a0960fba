#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <typeinfo>

#include "impl/runtime/net/codec.hpp"

namespace qmpc {

// A message is a Hana struct with a name. That one definition gives encoding, size, printing,
// generation and field-by-field tampering.
template <class T>
concept Message = codec::Record<T> && requires {
  { T::name } -> std::convertible_to<std::string_view>;
};

// Stops the build with one sentence, where a failed constraint would print pages.
template <class T>
consteval bool is_sendable() {
  static_assert(codec::Record<T>,
                "qmpc: a message must be a Hana struct; declare its fields with "
                "BOOST_HANA_DEFINE_STRUCT");
  static_assert(!codec::Record<T> || Message<T>,
                "qmpc: a message needs a member `static constexpr const char* name`");
  static_assert(!Message<T> || codec::Encodable<T>::value,
                "qmpc: a field of a message must be an Element, a Share, a SeatId, a bool, a "
                "std::uint32_t, a Payload, a Hana struct, or a std::vector of any but bool");
  return Message<T> && codec::Encodable<T>::value;
}

// For a receiver that takes any message of the right type.
struct AnyMessage {
  bool operator()(const auto& /*message*/) const { return true; }
};

// Sees the fields of a message of any type in order, and may change them.
class FieldVisitor {
 public:
  virtual ~FieldVisitor() = default;
  [[nodiscard]] virtual bool only_reads() const { return false; }
  virtual void open(const char* /*field*/) {}
  virtual void close() {}
  virtual void element(Element& value) = 0;
  virtual void number(std::uint32_t& value) = 0;
  virtual void seat(std::uint32_t& value) { number(value); }
  virtual void length(std::size_t& items) = 0;  // Before the items of a list.
  // Before that: which of the items is to stand in each place.
  virtual std::optional<std::vector<std::size_t>> arrange(std::size_t /*items*/) { return {}; }
  // Visits the items that `length` has added.
  virtual FieldVisitor& filler() { return *this; }
  virtual void nested(Payload& value) = 0;
};

struct MessageType {
  std::string_view name;
  // Decodes, visits and encodes again; none if the payload is not of this type. An empty payload
  // is visited as a blank message, which a visitor can fill in.
  std::optional<Payload> (*rewrite)(const Field&, const Payload&, FieldVisitor&);
  const std::type_info* type;
};

// Among all the message types that the program can send; null for an unknown tag.
[[nodiscard]] const MessageType* message_type(std::uint32_t tag);
// The types that the adversary may invent. They are the same in every program.
[[nodiscard]] const std::vector<std::uint32_t>& protocol_tags();
// For a user's type, all whose names begin alike up to the first dot; else the protocol_tags.
[[nodiscard]] const std::vector<std::uint32_t>& tags_akin_to(std::uint32_t tag);
// Throws InputError if two types of the program have the same tag.
void require_distinct_tags();
[[nodiscard]] std::string describe(const Field& field, const Payload& payload);

// FNV-1a of the name, so that separate processes agree on tags.
constexpr std::uint32_t tag_named(std::string_view name) {
  std::uint32_t hash = 2166136261U;
  for (const char c : name) hash = (hash ^ static_cast<std::uint8_t>(c)) * 16777619U;
  return hash | 1U;
}
template <Message T>
inline constexpr std::uint32_t tag_of = tag_named(T::name);

template <class T>
[[nodiscard, gnu::flatten]] std::optional<T> decode(const Field& field, const Payload& payload) {
  if constexpr (is_sendable<T>()) {
    if (payload.tag() != tag_of<T>) return std::nullopt;
    codec::Reader reader(field, payload);
    T message{};
    reader.read(message);
    if (reader.complete()) return message;
  }
  return std::nullopt;
}

template <class T>
[[nodiscard, gnu::flatten]] Payload encode(const T& message);

namespace detail {

template <class T>
void visit(FieldVisitor& visitor, T& value) {
  if constexpr (std::same_as<T, Element>) {
    visitor.element(value);
  } else if constexpr (std::same_as<T, Share>) {
    visitor.element(value.value);
  } else if constexpr (std::same_as<T, Payload>) {
    visitor.nested(value);
  } else if constexpr (std::same_as<T, std::uint32_t>) {
    visitor.number(value);
  } else if constexpr (std::same_as<T, bool>) {
    std::uint32_t number = value ? 1 : 0;
    visitor.number(number);
    value = number % 2 == 1;
  } else if constexpr (std::same_as<T, SeatId>) {
    auto number = static_cast<std::uint32_t>(value.value());
    visitor.seat(number);
    value = SeatId(number);
  } else if constexpr (codec::Record<T>) {
    codec::for_each_field(value, [&](const char* name, auto& field) {
      visitor.open(name);
      visit(visitor, field);
      visitor.close();
    });
  } else {
    if (const auto order = visitor.arrange(value.size())) {
      T arranged;
      for (const std::size_t k : *order) arranged.push_back(value[k]);
      value = std::move(arranged);
    }
    const std::size_t given = value.size();
    std::size_t items = given;
    visitor.length(items);
    value.resize(items);
    for (std::size_t k = 0; k < items; ++k) visit(k < given ? visitor : visitor.filler(), value[k]);
  }
}

template <Message T>
std::optional<Payload> rewrite(const Field& field, const Payload& payload, FieldVisitor& visitor) {
  std::optional<T> message = payload.empty() ? T{} : decode<T>(field, payload);
  if (!message) return std::nullopt;
  visit(visitor, *message);
  return visitor.only_reads() ? payload : encode(*message);
}

bool register_message(std::uint32_t tag, MessageType type) noexcept;

template <Message T>
inline const bool registered = register_message(tag_of<T>, {T::name, &rewrite<T>, &typeid(T)});

}  // namespace detail

template <class T>
Payload encode(const T& message) {
  if constexpr (is_sendable<T>()) {
    static_cast<void>(detail::registered<T>);  // Naming it registers T before main starts.
    codec::Writer<codec::Ruler> size{};
    size.write(message);
    return {tag_of<T>, size.sink.elements, size.sink.bytes,
            [&](auto*... room) { codec::Writer<codec::Pen>{{room...}}.write(message); }};
  } else {
    return {};
  }
}

}  // namespace qmpc
