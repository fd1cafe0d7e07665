#pragma once

#include <cstddef>
#include <vector>

#include "fixed/word.hpp"

namespace farsim {

enum class WriteMode : std::uint8_t { overwrite, accumulate };

/// Words of one width, stored in 32 bits where they fit. Every write wraps to that width, so a sum gives the same bits
/// in any order.
class WordArray {
 public:
  /// Resizes to `size` zeros, and reuses the storage if that is large enough.
  void reset(std::size_t size, int bits) {
    bits_ = bits;
    narrow_.assign(is_narrow() ? size : 0, 0);
    wide_.assign(is_narrow() ? 0 : size, 0);
  }

  int bits() const { return bits_; }
  std::size_t size() const { return is_narrow() ? narrow_.size() : wide_.size(); }

  Word operator[](std::size_t index) const { return is_narrow() ? narrow_[index] : wide_[index]; }

  void write(std::size_t index, Word value) {
    const Word wrapped = wrap_word(value, bits_);
    if (is_narrow()) {
      narrow_[index] = static_cast<std::int32_t>(wrapped);
    } else {
      wide_[index] = wrapped;
    }
  }

  const void* address_of(std::size_t index) const {
    return is_narrow() ? static_cast<const void*>(narrow_.data() + index) : wide_.data() + index;
  }

  /// Calls `visit` with a pointer to the stored words, for loops that cannot afford a branch on each.
  template <class Visit>
  void with_storage(Visit visit) {
    is_narrow() ? visit(narrow_.data()) : visit(wide_.data());
  }
  template <class Visit>
  void with_storage(Visit visit) const {
    is_narrow() ? visit(narrow_.data()) : visit(wide_.data());
  }

 private:
  bool is_narrow() const { return bits_ <= 32; }

  int bits_ = 32;
  std::vector<std::int32_t> narrow_;
  std::vector<std::int64_t> wide_;
};

}  // namespace farsim
