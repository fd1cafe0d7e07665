#pragma once

#include <functional>

#include "os/files.hpp"

namespace farsim {

/// $FARSIM_CACHE, or else farsim/ in the user's cache folder.
std::filesystem::path cache_folder();

/// The folder of what `build` makes from `inputs`, which it finds in its working folder.
///
/// - The folder's name holds a hash of the inputs, so it cannot be stale if they hold all that the result depends on.
/// - It appears whole or not at all. Processes that want the same one wait for the first, where files can be locked.
std::filesystem::path cached_build(const std::string& name, const std::vector<NamedText>& inputs,
                                   const std::function<void(const std::filesystem::path&)>& build);

}  // namespace farsim
