#pragma once

#include "memory/node_memory.hpp"

namespace farsim {

/// The words of one packet: [first, first + words) of its message's, which begin at `start` in the payload.
struct CountedWrite {
  const Message* message = nullptr;
  const WordArray* payload = nullptr;
  std::uint32_t first = 0;
  std::uint32_t words = 0;
  CounterId counter = 0;
  std::uint32_t start = 0;
};

/// Hardware that takes a node's arriving packets, in place of the few lines of Node that model it.
class Receiver {
 public:
  virtual ~Receiver() = default;
  /// Writes the words, and counts them off those that their counter is `missing`. True if it then has them all.
  /// Throws CheckError if there are too many.
  virtual bool take(const CountedWrite& write, NodeMemory& memory, std::uint32_t& missing) = 0;
};

}  // namespace farsim
