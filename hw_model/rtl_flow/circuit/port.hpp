#pragma once

#include <cstdint>
#include <limits>

namespace farsim {

/// A port of a circuit, or up to 64 bits of one. It is a view, and cheap to copy.
class Port {
 public:
  Port() = default;
  /// With `read_marks`, get() sets the bits there that it reads.
  Port(void* data, int bits, std::uint32_t* read_marks = nullptr)
      : data_(data), read_marks_(read_marks), whole_bits_(bits), bits_(bits) {}
  /// For slices of an array of any length.
  static Port in_words(std::uint32_t* words) { return {words, std::numeric_limits<int>::max()}; }

  int bits() const { return bits_; }
  Port slice(int first_bit, int bits) const {
    Port part = *this;
    part.first_ += first_bit;
    part.bits_ = bits;
    return part;
  }
  /// Item `index` of a flat array of items of that width.
  Port item(int index, int bits) const { return slice(index * bits, bits); }

  std::uint64_t get() const {
    if (read_marks_ != nullptr) [[unlikely]]
      in_words(read_marks_).slice(first_, bits_).set(~std::uint64_t{0});
    if (whole_bits_ <= 64) return load() >> first_ & mask();
    Span span = 0;
    for (int word = last_word(); word >= first_ / 32; --word) span = span << 32 | words()[word];
    return static_cast<std::uint64_t>(span >> first_ % 32) & mask();
  }
  std::int64_t get_signed() const { return static_cast<std::int64_t>(get() << (64 - bits_)) >> (64 - bits_); }
  bool is_set() const { return get() != 0; }

  /// Keeps the value's low bits.
  void set(std::uint64_t value) const {
    if (whole_bits_ <= 64) return store((load() & ~(mask() << first_)) | (value & mask()) << first_);
    Span changed = Span{mask()} << first_ % 32;
    Span span = Span{value & mask()} << first_ % 32;
    for (int word = first_ / 32; word <= last_word(); ++word, changed >>= 32, span >>= 32) {
      words()[word] = static_cast<std::uint32_t>((words()[word] & ~changed) | span);
    }
  }

 private:
  using Span = unsigned __int128;

  std::uint64_t mask() const { return ~std::uint64_t{0} >> (64 - bits_); }
  int last_word() const { return (first_ + bits_ - 1) / 32; }
  std::uint32_t* words() const { return static_cast<std::uint32_t*>(data_); }

  template <class Visit>
  auto with_storage(Visit visit) const {
    if (whole_bits_ <= 8) return visit(*static_cast<std::uint8_t*>(data_));
    if (whole_bits_ <= 16) return visit(*static_cast<std::uint16_t*>(data_));
    if (whole_bits_ <= 32) return visit(*words());
    return visit(*static_cast<std::uint64_t*>(data_));
  }
  std::uint64_t load() const {
    return with_storage([](auto& stored) { return std::uint64_t{stored}; });
  }
  void store(std::uint64_t value) const {
    with_storage([value]<class Stored>(Stored& stored) { stored = static_cast<Stored>(value); });
  }

  void* data_ = nullptr;
  std::uint32_t* read_marks_ = nullptr;
  int whole_bits_ = 0;
  int first_ = 0;
  int bits_ = 0;
};

}  // namespace farsim
