#pragma once

#include "network/packet.hpp"
#include "network/ring_queue.hpp"

namespace farsim {

/// A queue of items that each have a `time`, in that order. The front of an empty one is an item that never comes, so
/// that a router can look at all its queues without a branch.
template <class T>
class TimedQueue {
 public:
  bool empty() const { return items_.empty(); }
  std::uint32_t size() const { return items_.size(); }
  const T& front() const { return *front_; }
  /// For changes that keep the order.
  T& held_front() { return items_.front(); }

  /// Adds an item, for the caller to fill in.
  T& push() {
    T& item = items_.push();
    front_ = &items_.front();
    return item;
  }
  void pop() {
    RingQueue<T>::prefetch_after(front_);
    items_.pop();
    const T* const next = &items_.front();
    front_ = items_.empty() ? &kNothing : next;
  }
  void clear() {
    items_.clear();
    front_ = &kNothing;
  }

 private:
  static constexpr T kNothing = [] {
    T item{};
    item.time = kNever;
    return item;
  }();

  const T* front_ = &kNothing;
  RingQueue<T> items_;
};

}  // namespace farsim
