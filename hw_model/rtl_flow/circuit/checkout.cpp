#include "circuit/checkout.hpp"

#include <algorithm>

namespace farsim {

std::optional<std::filesystem::path> own_checkout() {
  std::error_code ignored;
  const auto program = std::filesystem::canonical("/proc/self/exe", ignored);
  const auto build = std::filesystem::canonical(BINARY_DIR, ignored);
  const bool inside = std::mismatch(build.begin(), build.end(), program.begin(), program.end()).first == build.end();
  if (build.empty() || !inside || !std::filesystem::is_directory(SOURCE_DIR "/rtl", ignored)) return std::nullopt;
  return SOURCE_DIR;
}

}  // namespace farsim
