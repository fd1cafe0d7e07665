#pragma once

#include <cstddef>
#include <memory>

namespace farsim {

inline constexpr std::size_t kCacheLine = 64;

/// Starts to load memory that is needed soon. A torus is far larger than the processor's cache, so that without this
/// the host mostly waits. GCC drops a call of a function that only prefetches, unless it is inlined first.
[[gnu::always_inline]] inline void prefetch(const void* first, std::size_t bytes = kCacheLine) {
#pragma GCC unroll 16
  for (std::size_t at = 0; at < bytes; at += kCacheLine) __builtin_prefetch(static_cast<const char*>(first) + at);
}

/// The members of an object from `first` up to `end`, which is left out.
[[gnu::always_inline]] inline void prefetch_members(const void* first, const void* end) {
  prefetch(first, static_cast<const char*>(end) - static_cast<const char*>(first));
  prefetch(static_cast<const char*>(end) - 1);  // They may not start on a line.
}

/// For a list that is gone through in order.
[[gnu::always_inline]] inline void prefetch_ahead(const void* item, std::size_t lines) {
  prefetch(static_cast<const char*>(item) + lines * kCacheLine);
}

template <class List>
[[gnu::always_inline]] inline void prefetch_all(const List& list) {
  const auto* first = reinterpret_cast<const char*>(std::to_address(list.begin()));
  std::size_t at = 0;
  do {
    prefetch(first + at, 4 * kCacheLine);
  } while ((at += 4 * kCacheLine) < list.size() * sizeof(*list.begin()));
}

}  // namespace farsim
