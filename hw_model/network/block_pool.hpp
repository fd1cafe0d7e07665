#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

namespace farsim {

/// The storage of a network's queues. A large torus has a million of them, most of them empty at any time. The block
/// that was given back last goes out first, while it is still in the cache.
class BlockPool {
 public:
  static constexpr std::size_t kBlockBytes = 256;
  static constexpr std::size_t kRoomBytes = kBlockBytes - sizeof(void*);

  /// Aligned to its size, so that an item's address tells its block.
  struct alignas(kBlockBytes) Block {
    Block* next;
    std::array<std::byte, kRoomBytes> room;
  };

  BlockPool() = default;
  BlockPool(const BlockPool&) = delete;
  BlockPool& operator=(const BlockPool&) = delete;

  Block* take() {
    if (free_ == nullptr) [[unlikely]]
      grow();
    Block* const block = free_;
    free_ = block->next;
    return block;
  }
  void give_back(Block* block) {
    block->next = free_;
    free_ = block;
  }

 private:
  using Slab = std::array<Block, 256>;

  void grow();

  Block* free_ = nullptr;
  std::vector<std::unique_ptr<Slab>> slabs_;
};

}  // namespace farsim
