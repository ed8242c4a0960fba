#include "impl/runtime/algebra/tape.hpp"

#include <boost/endian/conversion.hpp>
#include <sodium.h>

#include "spec/error.hpp"

namespace qmpc {

Stream::Stream(std::uint64_t seed, std::string_view label, std::uint64_t index) {
  static const bool ready = sodium_init() >= 0;
  ensure(ready, "libsodium starts");
  std::vector<std::uint8_t> input(16);
  boost::endian::store_little_u64(input.data(), seed);
  boost::endian::store_little_u64(&input[8], index);
  for (const char letter : label) input.push_back(static_cast<std::uint8_t>(letter));
  crypto_generichash(key_.data(), key_.size(), input.data(), input.size(), nullptr, 0);
}

std::uint64_t Stream::word() {
  if (used_ == block_.size()) {
    std::array<std::uint8_t, crypto_stream_chacha20_NONCEBYTES> nonce{};
    boost::endian::store_little_u64(nonce.data(), blocks_++);
    crypto_stream_chacha20(block_.data(), block_.size(), nonce.data(), key_.data());
    used_ = 0;
  }
  used_ += 8;
  return boost::endian::load_little_u64(&block_[used_ - 8]);
}

}  // namespace qmpc
