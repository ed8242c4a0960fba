#include "impl/runtime/net/payload.hpp"

#include <algorithm>
#include <memory>
#include <new>

#include <boost/endian/conversion.hpp>

namespace qmpc {
namespace {

constexpr std::size_t max_bytes = std::size_t{1} << 31U;

std::uint32_t narrow(auto count) { return static_cast<std::uint32_t>(count); }

}  // namespace

Payload::Payload(std::uint32_t tag, std::span<const Element> elements,
                 std::span<const std::uint8_t> skeleton)
    : Payload(tag, elements.size(), skeleton.size(), [&](Element* words, std::uint8_t* bytes) {
        std::ranges::copy(elements, words);
        std::ranges::copy(skeleton, bytes);
      }) {}

Element* Payload::make_block(std::uint32_t tag, std::size_t elements, std::size_t bytes) {
  const std::size_t first_byte = sizeof(Element) * elements;
  if (first_byte + bytes > max_bytes) throw std::bad_alloc();
  Block* const block =
      std::construct_at(static_cast<Block*>(operator new(sizeof(Block) + first_byte + bytes)),
                        narrow(first_byte + bytes));
  head_ = {tag, 0, 0, Form::shared};
  body_.shared = {block, 0, narrow(elements), narrow(first_byte), narrow(bytes)};
  return block->content();
}

Payload Payload::part(std::uint32_t tag, std::span<const Element> some_elements,
                      std::span<const std::uint8_t> some_skeleton) const {
  if (some_elements.size_bytes() + some_skeleton.size() <= sizeof(Words))
    return {tag, some_elements, some_skeleton};
  Payload inner = *this;
  const Element* const content = body_.shared.block->content();
  inner.head_.tag = tag;
  inner.body_.shared = {
      body_.shared.block, narrow(some_elements.data() - content), narrow(some_elements.size()),
      narrow(some_skeleton.data() - bytes_of(content)), narrow(some_skeleton.size())};
  return inner;
}

void Payload::free_block() const { operator delete(body_.shared.block); }

bool Payload::check_block(const Field& field) const {
  if (!field.contains_all(elements())) return false;
  if (body_.shared.is_whole()) body_.shared.block->bound = field.prime();
  return true;
}

bool Payload::shares_content_with(const Payload& other) const {
  const auto same = [](auto a, auto b) {
    return a.size() == b.size() &&
           (a.data() == b.data() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
  };
  return same(skeleton(), other.skeleton()) && same(elements(), other.elements());
}

Bytes Payload::to_bytes() const {
  if (empty()) return {};
  Bytes bytes(header_bytes + 8 * elements().size());
  boost::endian::store_little_u32(bytes.data(), tag());
  boost::endian::store_little_u32(&bytes[4], static_cast<std::uint32_t>(elements().size()));
  for (std::size_t i = 0; i < elements().size(); ++i) {
    boost::endian::store_little_u64(&bytes[header_bytes + 8 * i], elements()[i].residue);
  }
  bytes.insert(bytes.end(), skeleton().begin(), skeleton().end());
  return bytes;
}

Payload Payload::from_bytes(std::span<const std::uint8_t> bytes) {
  if (bytes.empty()) return {};
  if (bytes.size() < header_bytes) return {0, {}, bytes};
  const std::size_t count = boost::endian::load_little_u32(&bytes[4]);
  if (count > (bytes.size() - header_bytes) / 8) return {0, {}, bytes};
  Values elements(count);
  for (std::size_t i = 0; i < count; ++i)
    elements[i] = {boost::endian::load_little_u64(&bytes[header_bytes + 8 * i])};
  return {boost::endian::load_little_u32(bytes.data()), elements,
          bytes.subspan(header_bytes + 8 * count)};
}

}  // namespace qmpc
