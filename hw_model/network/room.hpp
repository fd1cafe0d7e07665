#pragma once

#include <cstddef>
#include <memory>

namespace farsim {

/// Raw memory for one of the network's lists. These come and go in every step, so each thread keeps a few freed ones
/// of each size, and gives out first the one that is still in its cache.
class Room {
 public:
  Room() = default;
  /// Rounds `bytes` up by at most a half.
  explicit Room(std::size_t bytes);

  template <class T>
  T* begin() const {
    return static_cast<T*>(memory_.get());
  }

  template <class T>
  std::size_t capacity() const {
    return memory_ ? memory_.get_deleter().bytes / sizeof(T) : 0;
  }

 private:
  struct Keep {
    std::size_t bytes;
    void operator()(void* memory) const;
  };

  std::unique_ptr<void, Keep> memory_;
};

}  // namespace farsim
