#include "impl/blocks/sync/pieces.hpp"

#include <bit>
#include <utility>

#include <boost/endian/conversion.hpp>

#include "impl/runtime/algebra/berlekamp_welch.hpp"

namespace qmpc {
namespace {

// The same bits, lowest first, in words of another length.
void regroup(auto words, std::size_t from, std::size_t to, std::size_t count, const auto& put) {
  __uint128_t buffer = 0;
  std::size_t held = 0;
  for (std::size_t k = 0; k < count; ++k, buffer >>= to, held -= to) {
    for (; held < to; held += from)
      buffer |= static_cast<__uint128_t>(words() % (std::uint64_t{1} << from)) << held;
    put(static_cast<std::uint64_t>(buffer) % (std::uint64_t{1} << to));
  }
}

// Lowest byte first, with zeros beyond the end.
std::uint64_t word_at(std::span<const std::uint8_t> bytes, std::size_t at) {
  if (at + 8 <= bytes.size()) return boost::endian::load_little_u64(&bytes[at]);
  std::uint64_t word = 0;
  for (std::size_t k = bytes.size(); k > at; --k) word = word << 8U | bytes[k - 1];
  return word;
}

std::vector<ValueSize> sizes_of(const std::vector<Payload>& values) {
  std::vector<ValueSize> sizes;
  for (std::uint32_t k = 0; k < values.size(); ++k) {
    if (values[k].empty()) continue;
    sizes.push_back({k, static_cast<std::uint32_t>(values[k].elements().size()),
                     static_cast<std::uint32_t>(values[k].skeleton().size())});
  }
  return sizes;
}

}  // namespace

Code::Code(const Field& field, const Committee& committee, const Topic& topic, std::size_t batch,
           std::size_t degree)
    : field_(&field),
      committee_(committee),
      topic_(topic),
      batch_(batch),
      width_(degree + 1),
      bits_(std::bit_width(field.prime()) - std::size_t{1}) {}

std::size_t Code::symbols(std::size_t elements, std::size_t bytes) const {
  return (elements + (8 * bytes + bits_ - 1) / bits_ + width_ - 1) / width_;
}

Values Code::coefficients(const std::vector<Payload>& values) const {
  Values all;
  for (const Payload& value : values) {
    const auto bytes = value.skeleton();
    const std::size_t end = all.size() + width_ * symbols(value.elements().size(), bytes.size());
    all.insert(all.end(), value.elements().begin(), value.elements().end());
    std::size_t at = 0;
    regroup([&] { return word_at(bytes, std::exchange(at, at + 7)); }, 56, bits_, end - all.size(),
            [&](std::uint64_t word) { all.push_back({word}); });
  }
  return all;
}

Payload Code::message(const std::vector<Payload>& values, SeatId seat) const {
  const Values all = coefficients(values);
  Pieces pieces{sizes_of(values), Values(all.size() / width_)};
  for (std::size_t k = 0; k < pieces.symbols.size(); ++k)
    pieces.symbols[k] =
        evaluate(*field_, std::span(all).subspan(k * width_, width_), point_of(seat));
  return encode(pieces);
}

Payload Code::message(const Column& column) {
  Pieces pieces;
  for (std::uint32_t k = 0; k < column.size(); ++k) {
    const Piece& piece = column[k];
    if (!piece.of_a_value) continue;
    pieces.sizes.push_back({k, piece.elements, piece.bytes});
    pieces.symbols.insert(pieces.symbols.end(), piece.symbols.begin(), piece.symbols.end());
  }
  return encode(pieces);
}

Column Code::column(const std::vector<ValueSize>& sizes, std::span<const Element> all) const {
  Column pieces(batch_);
  for (const ValueSize& size : sizes) {
    const std::size_t count = symbols(size.elements, size.bytes);
    pieces[size.entry] = {true, size.elements, size.bytes, all.first(count)};
    all = all.subspan(count);
  }
  return pieces;
}

std::optional<Column> Code::read(const Payload& message) const {
  const auto pieces = decode<Pieces>(*field_, message);
  if (!pieces) return std::nullopt;
  std::size_t count = 0;
  for (const ValueSize& size : pieces->sizes) {
    if (size.entry >= batch_ || size.elements > topic_.elements || size.bytes > topic_.bytes())
      return std::nullopt;
    count += symbols(size.elements, size.bytes);
  }
  if (count != pieces->symbols.size()) return std::nullopt;
  return column(pieces->sizes, message.elements());
}

Payload Code::value(const Columns& columns, std::size_t entry) const {
  // The value's size must be one that most seats name. A majority vote finds it in one pass.
  Piece size;
  std::size_t lead = 0;
  for (const std::optional<Column>& sent : columns) {
    if (!sent) continue;
    if (lead == 0) size = (*sent)[entry];
    lead = size.has_size_of((*sent)[entry]) ? lead + 1 : lead - 1;
  }
  SharesBySeat word(columns.size());
  std::size_t present = 0;
  for (std::size_t s = 0; s < columns.size(); ++s) {
    if (!columns[s] || !size.has_size_of((*columns[s])[entry])) continue;
    ++present;
    auto& shares = word[s].emplace();
    for (const Element symbol : (*columns[s])[entry].symbols) shares.push_back({symbol});
  }
  if (!size.of_a_value || present < committee_.overwhelming()) return {};

  const std::size_t count = size.symbols.size();
  const auto decoded = decode_batch(*field_, word, count, width_ - 1);
  if (!decoded || std::cmp_greater(std::count(decoded->wrong.begin(), decoded->wrong.end(), true),
                                   present - committee_.overwhelming()))
    return {};
  const Values all = Basis(word, count, width_ - 1, decoded->wrong).coefficients(*field_);
  Bytes bytes;
  std::size_t at = size.elements;
  regroup([&] { return all[at++].residue; }, bits_, 8, size.bytes,
          [&](std::uint64_t byte) { bytes.push_back(static_cast<std::uint8_t>(byte)); });
  return {topic_.tag, std::span(all).first(size.elements), bytes};
}

Code::Codewords::Codewords(const Code& code, const std::vector<Payload>& values)
    : code_(&code),
      sizes_(sizes_of(values)),
      symbols_(evaluate_at_seats(*code.field_, code.coefficients(values), code.width_,
                                 code.committee_.size)) {}

Column Code::Codewords::column(SeatId seat) const {
  return code_->column(sizes_, symbols_[seat.value()]);
}

Payload Code::Codewords::message(SeatId seat) const {
  return encode(Pieces{sizes_, symbols_.copy_of(seat.value())});
}

}  // namespace qmpc
