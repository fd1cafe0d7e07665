#pragma once

#include <cstdint>
#include <memory>

namespace farsim {

/// A first-in, first-out queue that doubles when full. Unlike std::deque, it takes no memory until it is used and
/// never allocates in a steady state: a large torus has a million of them.
template <class T>
class RingQueue {
 public:
  bool empty() const { return head_ == tail_; }
  std::uint32_t size() const { return tail_ - head_; }
  T& front() { return items_[head_ & mask_]; }
  const T& front() const { return items_[head_ & mask_]; }

  const T& operator[](std::uint32_t place) const { return items_[(head_ + place) & mask_]; }

  /// Adds an item, for the caller to fill in.
  T& push() {
    if (size() == mask_ + 1) [[unlikely]]
      grow();
    T* const item = &items_[tail_++ & mask_];
    prefetch_after(item);
    return *item;
  }
  void pop() { ++head_; }
  void drop(std::uint32_t count) { head_ += count; }
  void clear() { head_ = tail_ = 0; }

  /// Other nodes have had the cache since this queue was last used, and its runs are too short for the processor to
  /// spot.
  [[gnu::always_inline]] static void prefetch_after(const T* item) {
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(item) + 128));
  }

 private:
  [[gnu::noinline]] void grow() {
    const std::uint32_t count = size();
    const std::uint32_t capacity = count == 0 ? 8 : 2 * count;
    auto items = std::make_unique_for_overwrite<T[]>(capacity);
    for (std::uint32_t i = 0; i < count; ++i) items[i] = (*this)[i];
    items_ = std::move(items);
    head_ = 0;
    tail_ = count;
    mask_ = capacity - 1;
  }

  std::unique_ptr<T[]> items_;
  std::uint32_t head_ = 0;
  std::uint32_t tail_ = 0;
  std::uint32_t mask_ = ~0U;  ///< The capacity, less one.
};

}  // namespace farsim
