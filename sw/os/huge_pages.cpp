#include "os/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "core/host_memory.hpp"

namespace farsim {

void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr std::int64_t kLeastReserve = 128 << 20;
  constexpr std::int64_t kMostReserve = 1000 << 20;  // Twice this must fit mallopt's int.
  constexpr int kLargestFromHeap = 16 << 20;
  constexpr int kUsualPadding = 128 << 10;
  // The reserve counts against a limit on the process, so it takes only a small share.
  const auto reserve = static_cast<int>(std::min(memory_left() / 16, kMostReserve));
  if (reserve < kLeastReserve) return;

  // Advice holds only for what is mapped, so the heap grows now. A page that is never touched costs nothing.
  auto* const old_end = static_cast<char*>(sbrk(0));
  mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_TOP_PAD, reserve);
  void* volatile block = std::malloc(kLargestFromHeap / 2);
  std::free(block);
  mallopt(M_TOP_PAD, kUsualPadding);
  madvise(old_end, static_cast<char*>(sbrk(0)) - old_end, MADV_HUGEPAGE);
#endif
}

}  // namespace farsim
