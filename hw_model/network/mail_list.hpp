#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "network/prefetch.hpp"
#include "network/room.hpp"

namespace farsim {

/// A list that is written at its end, a little at a time.
template <class T>
class MailList {
 public:
  T* begin() { return room_.begin<T>(); }
  T* end() { return end_; }
  const T* begin() const { return room_.begin<T>(); }
  const T* end() const { return end_; }
  std::size_t size() const { return end() - begin(); }

  [[gnu::always_inline]] void push(const T& item) {
    if (end_ == limit_) [[unlikely]]
      grow();
    prefetch_ahead(end_, 3);
    new (end_++) T(item);
  }

  void end_at(T* end) { end_ = end; }
  void clear() { end_ = begin(); }

  /// Gives up the items and their memory. A list about as long is expected next.
  MailList take() {
    MailList next;
    next.expected_ = size();
    return std::exchange(*this, std::move(next));
  }

 private:
  [[gnu::noinline]] void grow() {
    Room larger((std::max(size(), std::exchange(expected_, 0)) + 4) * sizeof(T));
    end_ = std::uninitialized_copy(begin(), end(), larger.begin<T>());
    limit_ = larger.begin<T>() + larger.capacity<T>();
    room_ = std::move(larger);
  }

  Room room_;
  T* end_ = nullptr;
  T* limit_ = nullptr;
  std::size_t expected_ = 0;
};

}  // namespace farsim
