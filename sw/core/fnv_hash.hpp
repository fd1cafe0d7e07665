#pragma once

#include <cstdint>
#include <string_view>

namespace farsim {

/// 64-bit FNV-1a. Digests are permanent, so the order of the bytes is too.
class FnvHash {
 public:
  constexpr void add_text(std::string_view text) {
    for (const char c : text) add_byte(static_cast<std::uint8_t>(c));
  }
  /// The lowest byte first.
  constexpr void add_word(std::uint64_t word) {
    for (int byte = 0; byte < 8; ++byte) add_byte(static_cast<std::uint8_t>(word >> (8 * byte)));
  }
  constexpr std::uint64_t value() const { return hash_; }

 private:
  constexpr void add_byte(std::uint8_t byte) { hash_ = (hash_ ^ byte) * 0x100000001b3; }

  std::uint64_t hash_ = 0xcbf29ce484222325;
};

}  // namespace farsim
