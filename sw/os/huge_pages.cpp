#include "os/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#include "core/host_memory.hpp"

namespace farsim {

void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int kReserve = 1000 << 20;
  constexpr int kLargestFromHeap = 16 << 20;
  constexpr int kUsualPadding = 128 << 10;
  if (memory_left() < std::int64_t{4} * kReserve) return;

  // Advice holds only for what is mapped, so the heap grows now. A page that is never touched costs nothing.
  auto* const old_end = static_cast<char*>(sbrk(0));
  mallopt(M_MMAP_THRESHOLD, kLargestFromHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserve);
  mallopt(M_TOP_PAD, kReserve);
  void* volatile block = std::malloc(kLargestFromHeap / 2);
  std::free(block);
  mallopt(M_TOP_PAD, kUsualPadding);
  madvise(old_end, static_cast<char*>(sbrk(0)) - old_end, MADV_HUGEPAGE);
#endif
}

}  // namespace farsim
