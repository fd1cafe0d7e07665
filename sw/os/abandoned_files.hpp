#pragma once

#include <filesystem>

namespace farsim {

/// Removes the files and folders named .farsim-*.tmp that killed or failed writers left more than a day ago.
void remove_abandoned_files(const std::filesystem::path& folder);

}  // namespace farsim
