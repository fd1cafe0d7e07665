#pragma once

#include <algorithm>
#include <cstdint>

#include "config/link_config.hpp"

namespace farsim {

/// How words of one width fill packets: as many whole words as fit, packed bit to bit. A word that is wider than the
/// payload takes several packets, and counts when the last of them arrives.
class WordPacking {
 public:
  WordPacking(const LinkConfig& link, int word_bits)
      : words_per_packet_(link.words_in_packet(word_bits)),
        packets_per_word_(ceil_div(word_bits, 8 * link.payload_bytes)) {}

  std::uint32_t words_per_packet() const { return words_per_packet_; }
  std::uint32_t packets_per_word() const { return packets_per_word_; }
  std::uint32_t packets_for(std::uint32_t words) const {
    return ceil_div(words, words_per_packet_) * packets_per_word_;
  }
  std::uint32_t first_word(std::uint32_t packet) const {
    return packets_per_word_ == 1 ? packet * words_per_packet_ : packet / packets_per_word_;
  }
  /// The words that this packet completes, in a message of `words` whose packets arrive in order.
  std::uint32_t words_in(std::uint32_t packet, std::uint32_t words) const {
    if (packets_per_word_ > 1) return (packet + 1) % packets_per_word_ == 0 ? 1 : 0;
    return std::min(words_per_packet_, words - first_word(packet));
  }

 private:
  std::uint32_t words_per_packet_ = 1;
  std::uint32_t packets_per_word_ = 1;
};

/// The packets of one message.
class PacketFormat {
 public:
  PacketFormat(const LinkConfig& link, std::int64_t words, int word_bits)
      : packing_(link, word_bits), words_(static_cast<std::uint32_t>(words)), packets_(packing_.packets_for(words_)) {
    const auto bytes_for = [&](std::uint32_t count) {
      const int payload = std::min(link.payload_bytes, ceil_div(static_cast<int>(count) * word_bits, 8));
      return static_cast<std::uint16_t>(link.header_bytes + payload);
    };
    packet_bytes_ = bytes_for(std::min(words_, packing_.words_per_packet()));
    last_packet_bytes_ = bytes_for(words_in(packets_ - 1));
  }

  const WordPacking& packing() const { return packing_; }
  std::uint32_t words() const { return words_; }
  std::uint32_t packets() const { return packets_; }
  std::uint16_t packet_bytes() const { return packet_bytes_; }
  std::uint16_t last_packet_bytes() const { return last_packet_bytes_; }
  /// The bytes in packets 0 to `packet`, both included.
  std::int64_t bytes_through(std::uint32_t packet) const {
    return std::int64_t{packet} * packet_bytes_ + (packet + 1 == packets_ ? last_packet_bytes_ : packet_bytes_);
  }

  std::uint32_t first_word(std::uint32_t packet) const { return packing_.first_word(packet); }
  std::uint32_t words_in(std::uint32_t packet) const { return packing_.words_in(packet, words_); }

 private:
  WordPacking packing_;
  std::uint32_t words_;
  std::uint32_t packets_;
  std::uint16_t packet_bytes_;
  std::uint16_t last_packet_bytes_;
};

}  // namespace farsim
