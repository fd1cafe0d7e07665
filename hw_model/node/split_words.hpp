#pragma once

#include <cstdint>
#include <map>
#include <utility>

namespace farsim {

/// The words of which a node has some packets, but not all. A word that is wider than a payload takes several, and on a
/// tied ring they go both ways round, so any of them may be the last.
class SplitWords {
 public:
  void reset() { packets_.clear(); }

  /// Whether this packet is the last to come of the word's `packets`.
  bool completes(std::uint32_t tag, std::uint32_t word, std::uint32_t packets) {
    const auto entry = packets_.try_emplace({tag, word}).first;
    if (++entry->second < packets) return false;
    packets_.erase(entry);
    return true;
  }

 private:
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> packets_;
};

}  // namespace farsim
