#pragma once

#include <concepts>
#include <optional>
#include <string_view>
#include <type_traits>

#include <boost/hana/accessors.hpp>
#include <boost/hana/define_struct.hpp>
#include <boost/hana/for_each.hpp>

#include "impl/algebra/field.hpp"
#include "impl/net/payload.hpp"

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

class Writer {
 public:
  explicit Writer(std::uint32_t tag) : body_(new Payload::Body) { body_->tag = tag; }
  Payload finish() { return Payload(std::move(body_)); }

  void write(Element element) { body_->elements.push_back(element); }
  void write(Share share) { write(share.value); }
  void write(SeatId seat) { number(seat.value()); }
  void write(std::uint32_t value) { number(value); }
  void write(bool flag) { number(flag ? 1 : 0); }
  void write(const Payload& nested);
  void write(const Values& values);
  template <class T>
  void write(const std::vector<T>& items) {
    number(items.size());
    for (const T& item : items) write(item);
  }
  template <Record T>
  void write(const T& record) {
    for_each_field(record, [this](const char*, const auto& field) { this->write(field); });
  }

 private:
  // Seven bits a byte, lowest first.
  void number(std::size_t value) {
    for (; value >= 0x80; value >>= 7U) {
      body_->skeleton.push_back(static_cast<std::uint8_t>(value | 0x80U));
    }
    body_->skeleton.push_back(static_cast<std::uint8_t>(value));
  }
  boost::intrusive_ptr<Payload::Body> body_;
};

// Trusts nothing: after any fault it reads zeros, and complete() is false.
class Reader {
 public:
  Reader(const Field& field, const Payload& payload);
  [[nodiscard]] bool complete() const { return sound_ && elements_.empty() && skeleton_.empty(); }

  void read(Element& element);
  void read(Share& share) { read(share.value); }
  void read(SeatId& seat) { seat = SeatId(number()); }
  void read(std::uint32_t& value) { value = number(); }
  void read(bool& flag) { flag = at_most(1) == 1; }
  void read(Payload& nested);
  void read(Values& values);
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
  std::size_t at_most(std::size_t limit);

  std::span<const Element> elements_;
  std::span<const std::uint8_t> skeleton_;
  bool sound_;
};

}  // namespace qmpc::codec
