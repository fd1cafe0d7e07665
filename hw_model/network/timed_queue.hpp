#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "network/packet.hpp"
#include "network/room.hpp"

namespace farsim {

/// A first-in, first-out queue of items that each have a `time`. They lie in one array, and after the last stands one
/// that never comes, so that a reader needs no test for the end. A reader may use all of that item's members.
template <class T>
class TimedQueue {
 public:
  TimedQueue() = default;
  TimedQueue(TimedQueue&& other) noexcept
      : front_(std::exchange(other.front_, &nothing)),
        back_(std::exchange(other.back_, &nothing)),
        room_(std::move(other.room_)) {}

  bool empty() const { return front_ == back_; }
  const T& front() const { return *front_; }

  // These are valid until the next push.
  const T* begin() const { return front_; }
  const T* end() const { return back_; }

  void push(const T& item) {
    make_room(1);
    *back_++ = item;
    *back_ = nothing;
  }

  void push(std::span<const T> items) {
    make_room(std::ssize(items));
    back_ = std::copy(items.begin(), items.end(), back_);
    *back_ = nothing;
  }

  void pop() { ++front_; }
  void pop_to(const T* item) { front_ += item - front_; }

  void clear() {
    front_ = back_ = &nothing;
    room_ = {};
  }

 private:
  void make_room(std::ptrdiff_t items) {
    if (std::cmp_less_equal(room_.capacity<T>(), back_ - start() + items)) return move_to_start(items);
    if (empty()) front_ = back_ = start();
  }

  T* start() const { return back_ == &nothing ? &nothing : room_.begin<T>(); }

  [[gnu::noinline]] void move_to_start(std::ptrdiff_t more) {
    const std::size_t needed = (back_ - front_ + more + 1) * 9 / 8;
    Room old;
    if (needed >= room_.capacity<T>()) old = std::exchange(room_, Room((needed + 1) * sizeof(T)));
    back_ = std::move(front_, back_, room_.begin<T>());
    front_ = room_.begin<T>();
  }

  /// Never written.
  static constinit inline T nothing = [] {
    T item{};
    item.time = kNever;
    return item;
  }();

  T* front_ = &nothing;
  T* back_ = &nothing;
  Room room_;
};

}  // namespace farsim
