#pragma once

#include <cstdint>
#include <new>
#include <type_traits>
#include <utility>

#include "network/block_pool.hpp"
#include "network/packet.hpp"

namespace farsim {

/// A first-in, first-out queue of items that each have a `time`, in a chain of blocks from a pool.
///
/// - An empty one holds no block. Its front is an item that never comes, so that a router can look at all its queues
///   without a branch.
/// - An item stays where it is until it is popped.
template <class T>
class TimedQueue {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  explicit TimedQueue(BlockPool& pool) : pool_(pool) {}
  TimedQueue(TimedQueue&& other) noexcept
      : front_(std::exchange(other.front_, &nothing)), back_(std::exchange(other.back_, nullptr)), pool_(other.pool_) {}

  bool empty() const { return back_ == nullptr; }
  const T& front() const { return *front_; }
  /// Of a queue that is not empty.
  T& held_front() { return *front_; }

  [[gnu::always_inline]] void push(const T& item) {
    if (ends_block(back_)) {
      Block* const block = pool_.take();
      if (empty()) {
        front_ = first_in(block);
      } else {
        block_of(back_ - 1)->next = block;
      }
      back_ = first_in(block);
    }
    new (back_++) T(item);
  }

  [[gnu::always_inline]] void pop() {
    Block* const block = block_of(front_++);
    if (front_ == back_) {
      front_ = &nothing;
      back_ = nullptr;
      pool_.give_back(block);
    } else if (ends_block(front_)) {
      front_ = first_in(block->next);
      // Other nodes have had the cache since these were written, and the processor cannot guess the next block.
      for (std::size_t line = 0; line < sizeof(Block); line += 64) __builtin_prefetch(&block->next->room[line]);
      pool_.give_back(block);
    }
  }

  /// Pops the items up to `time`, which is not kNever, from a queue that has them in that order. Returns how many.
  unsigned pop_until(Time time) {
    unsigned count = 0;
    while (front_->time <= time) {
      // All of a block's items at once, where they are due.
      T* const end = block_of(front_) == block_of(back_ - 1) ? back_ : reinterpret_cast<T*>(block_of(front_) + 1);
      T* last = end - 1;
      if (last->time > time) {
        for (last = front_; last[1].time <= time;) ++last;
      }
      count += static_cast<unsigned>(last - front_ + 1);
      front_ = last;
      pop();
    }
    return count;
  }

  void clear() {
    while (!empty()) pop();
  }

 private:
  using Block = BlockPool::Block;

  /// The items fill a block to its very end. An empty queue's null back counts as such an end.
  static T* first_in(Block* block) { return reinterpret_cast<T*>(block + 1) - BlockPool::kRoomBytes / sizeof(T); }
  static std::size_t offset_of(const T* item) { return reinterpret_cast<std::uintptr_t>(item) % sizeof(Block); }
  static bool ends_block(const T* item) { return offset_of(item) == 0; }
  static Block* block_of(T* item) {
    return reinterpret_cast<Block*>(reinterpret_cast<std::byte*>(item) - offset_of(item));
  }

  /// Never written.
  static constinit inline T nothing = [] {
    T item{};
    item.time = kNever;
    return item;
  }();

  T* front_ = &nothing;
  T* back_ = nullptr;  ///< Past the last item.
  BlockPool& pool_;
};

}  // namespace farsim
