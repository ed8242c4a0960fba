#pragma once

#include <algorithm>
#include <concepts>
#include <cstring>
#include <optional>
#include <string_view>
#include <type_traits>

#include <boost/hana/accessors.hpp>
#include <boost/hana/define_struct.hpp>
#include <boost/hana/for_each.hpp>

#include "impl/runtime/net/payload.hpp"

// How the fields of a Hana struct become a payload and back. A field is an Element, a Share, a
// SeatId, a bool, a std::uint32_t, a Payload, another such struct, or a vector of any but bool.
namespace qmpc::codec {

template <class T>
concept Record = requires { typename T::hana_accessors_impl; };

template <Record T, class Visit>
void for_each_field(T& record, Visit visit) {
  boost::hana::for_each(boost::hana::accessors<std::remove_const_t<T>>(), [&](auto field) {
    visit(boost::hana::first(field).c_str(), boost::hana::second(field)(record));
  });
}

template <class T>
struct Encodable : std::bool_constant<std::same_as<T, Element> || std::same_as<T, Share> ||
                                      std::same_as<T, SeatId> || std::same_as<T, bool> ||
                                      std::same_as<T, std::uint32_t> || std::same_as<T, Payload>> {
};
template <class T>
struct Encodable<std::vector<T>>
    : std::bool_constant<Encodable<T>::value && !std::same_as<T, bool>> {};
template <Record T>
struct Encodable<T> {
  template <class... Accessors>
  static auto all(boost::hana::tuple<Accessors...> /*fields*/)
      -> std::conjunction<Encodable<std::remove_cvref_t<
          decltype(boost::hana::second(std::declval<Accessors>())(std::declval<T&>()))>>...>;
  static constexpr bool value = decltype(all(boost::hana::accessors<T>()))::value;
};

// A message is written twice: first to a Ruler, and then to a Pen with just that much room.
struct Ruler {
  void put(std::span<const Element> more) { elements += more.size(); }
  void put(std::span<const std::uint8_t> more) { bytes += more.size(); }
  void put(Element /*element*/) { ++elements; }
  void put(std::uint8_t /*byte*/) { ++bytes; }

  std::size_t elements = 0;
  std::size_t bytes = 0;
};

struct Pen {
  void put(std::span<const Element> more) {
    if (!more.empty()) std::memcpy(elements, more.data(), more.size_bytes());
    elements += more.size();
  }
  void put(std::span<const std::uint8_t> more) {
    bytes = std::copy_n(more.data(), more.size(), bytes);
  }
  void put(Element element) { *elements++ = element; }
  void put(std::uint8_t byte) { *bytes++ = byte; }

  Element* elements;
  std::uint8_t* bytes;
};

template <class Sink>
struct Writer {
  void write(Element element) { sink.put(element); }
  void write(Share share) { write(share.value); }
  void write(SeatId seat) { number(seat.value()); }
  void write(std::uint32_t value) { number(value); }
  void write(bool flag) { number(flag ? 1 : 0); }
  void write(const Payload& nested) {
    write(!nested.empty());
    if (nested.empty()) return;
    for (const unsigned shift : {0U, 8U, 16U, 24U})
      sink.put(static_cast<std::uint8_t>(nested.tag() >> shift));
    number(nested.elements().size());
    number(nested.skeleton().size());
    sink.put(nested.elements());
    sink.put(nested.skeleton());
  }
  void write(const Values& values) {
    number(values.size());
    sink.put(values);
  }
  template <class T>
  void write(const std::vector<T>& items) {
    number(items.size());
    for (const T& item : items) write(item);
  }
  template <Record T>
  void write(const T& record) {
    for_each_field(record, [this](const char*, const auto& field) { this->write(field); });
  }

  // Seven bits a byte, lowest first.
  void number(std::size_t value) {
    for (; value >= 0x80; value >>= 7U) sink.put(static_cast<std::uint8_t>(value | 0x80U));
    sink.put(static_cast<std::uint8_t>(value));
  }

  Sink sink;
};

// Trusts nothing: after any fault it reads zeros, and complete() is false.
class Reader {
 public:
  Reader(const Field& field, const Payload& payload)
      : payload_(&payload),
        elements_(payload.elements()),
        skeleton_(payload.skeleton()),
        sound_(payload.lies_in(field)) {}
  [[nodiscard]] bool complete() const { return sound_ && elements_.empty() && skeleton_.empty(); }

  void read(Element& element) {
    sound_ = sound_ && !elements_.empty();
    if (!sound_) return;
    element = elements_.front();
    elements_ = elements_.subspan(1);
  }
  void read(Share& share) { read(share.value); }
  void read(SeatId& seat) { seat = SeatId(number()); }
  void read(std::uint32_t& value) { value = number(); }
  void read(bool& flag) { flag = at_most(1) == 1; }
  void read(Payload& nested) {
    if (at_most(1) == 1) read_nested(nested);
  }
  void read(Values& values) {
    const auto taken = elements_.first(at_most(elements_.size()));
    values = Values(taken.begin(), taken.end());
    elements_ = elements_.subspan(taken.size());
  }
  void read(std::vector<std::uint32_t>& numbers);
  template <class T>
  void read(std::vector<T>& items) {
    // Each item uses up input, so memory stays proportional to the message.
    const std::size_t count = at_most(elements_.size() + skeleton_.size());
    items.reserve(std::min<std::size_t>(count, 64));
    while (sound_ && items.size() < count) read(items.emplace_back());
  }
  template <Record T>
  void read(T& record) {
    for_each_field(record, [this](const char*, auto& field) { this->read(field); });
  }

 private:
  std::uint32_t number() {
    if (skeleton_.empty() || skeleton_.front() >= 0x80) return long_number();
    const std::uint8_t value = skeleton_.front();
    skeleton_ = skeleton_.subspan(1);
    return value;
  }
  std::uint32_t long_number();
  void read_nested(Payload& nested);
  std::size_t at_most(std::size_t limit) {
    const std::size_t value = number();
    if (value > limit) sound_ = false;
    return sound_ ? value : 0;
  }

  const Payload* payload_;
  std::span<const Element> elements_;
  std::span<const std::uint8_t> skeleton_;
  bool sound_;
};

}  // namespace qmpc::codec
