#pragma once

#include <algorithm>
#include <memory>

#include "network/packet.hpp"
#include "network/prefetch.hpp"

namespace farsim {

/// A list that is written at its end, a little at a time.
template <class T>
class MailList {
 public:
  T* begin() { return storage_.get(); }
  T* end() { return end_; }
  const T* begin() const { return storage_.get(); }
  const T* end() const { return end_; }
  std::size_t size() const { return end() - begin(); }

  [[gnu::always_inline]] void push(const T& item) {
    if (end_ == limit_) [[unlikely]]
      grow();
    prefetch(reinterpret_cast<const char*>(end_) + 3 * kCacheLine);
    *end_++ = item;
  }

  void end_at(T* end) { end_ = end; }
  void clear() { end_ = begin(); }

 private:
  [[gnu::noinline]] void grow() {
    const std::size_t size = this->size();
    const std::size_t room = 2 * size + 16;
    std::unique_ptr<T[]> larger(new T[room]);  // NOLINT(modernize-avoid-c-arrays)
    end_ = std::copy(begin(), end(), larger.get());
    limit_ = larger.get() + room;
    storage_ = std::move(larger);
  }

  std::unique_ptr<T[]> storage_;  // NOLINT(modernize-avoid-c-arrays)
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

/// All that is on the cables towards one router. Its neighbours add to the lists, each in the order of time, and so the
/// host reads and writes its memory in sequence.
struct alignas(kCacheLine) Mailbox {
  MailList<Packet> packets;
  MailList<Credit> credits;
  bool awaits_credits = false;  ///< Whether a credit must wake the router.
  NodeId node = 0;
  /// The packets that were sent before the current window. The router takes all of them in its step.
  MailList<Packet> sealed;

  void seal() {
    sealed.clear();
    std::swap(sealed, packets);
  }

  void clear() {
    packets.clear();
    credits.clear();
    awaits_credits = false;
  }
};

}  // namespace farsim
