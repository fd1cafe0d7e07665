#include "os/abandoned_files.hpp"

#include <chrono>

namespace farsim {

void remove_abandoned_files(const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(24);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const bool temporary =
        entry.path().filename().string().starts_with(".farsim-") && entry.path().extension() == ".tmp";
    if (temporary && entry.last_write_time(ignored) < long_ago) fs::remove_all(entry, ignored);
  }
}

}  // namespace farsim
