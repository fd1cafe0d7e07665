#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "network/packet.hpp"

namespace farsim {

/// A first-in, first-out queue of items that each have a `time`. They lie in one array, and after the last stands one
/// that never comes, so that a reader needs no test for the end.
template <class T>
class TimedQueue {
 public:
  TimedQueue() = default;
  TimedQueue(TimedQueue&& other) noexcept
      : front_(std::exchange(other.front_, &nothing)),
        back_(std::exchange(other.back_, &nothing)),
        storage_(std::move(other.storage_)) {}

  bool empty() const { return front_ == back_; }
  const T& front() const { return *front_; }

  // These are valid until the next push.
  const T* begin() const { return front_; }
  const T* end() const { return back_; }

  void push(const T& item) {
    make_room(1);
    *back_++ = item;
    back_->time = kNever;
  }

  void push(std::span<const T> items) {
    make_room(std::ssize(items));
    back_ = std::copy(items.begin(), items.end(), back_);
    back_->time = kNever;
  }

  void pop() { ++front_; }
  void pop_to(const T* item) { front_ += item - front_; }

  /// Also frees the memory, unless that is little.
  void clear() {
    constexpr std::size_t kKept = 16;
    front_ = back_;
    if (storage_.size() <= kKept) return;
    front_ = back_ = &nothing;
    storage_ = std::vector<T>();
  }

 private:
  void make_room(std::ptrdiff_t items) {
    if (storage_.empty() || storage_.data() + storage_.size() - back_ <= items) return move_to_start(items);
    if (empty()) front_ = back_ = storage_.data();
  }

  [[gnu::noinline]] void move_to_start(std::ptrdiff_t more) {
    const std::ptrdiff_t needed = back_ - front_ + more + 1;
    std::vector<T> larger(5 * needed > 4 * std::ssize(storage_) ? needed * 3 / 2 + 4 : 0);
    back_ = std::move(front_, back_, (larger.empty() ? storage_ : larger).data());
    if (!larger.empty()) storage_.swap(larger);
    front_ = storage_.data();
  }

  /// Never written.
  static constinit inline T nothing = [] {
    T item{};
    item.time = kNever;
    return item;
  }();

  T* front_ = &nothing;
  T* back_ = &nothing;
  std::vector<T> storage_;
};

}  // namespace farsim
