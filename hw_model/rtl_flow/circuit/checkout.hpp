#pragma once

#include <filesystem>
#include <optional>

namespace farsim {

/// The source tree, if this program runs from the folder in which it was built. An installed copy has none.
std::optional<std::filesystem::path> own_checkout();

}  // namespace farsim
