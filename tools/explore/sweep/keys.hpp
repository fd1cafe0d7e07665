#pragma once

// The names under which work is stored. Each hashes all that the work depends on, the model's version included.

#include <string>

#include "config/config.hpp"
#include "core/system.hpp"

namespace farsim {

/// 32 hexadecimal digits.
using Key = std::string;

/// The release, and a hash of the model's sources.
const char* model_version();

/// Of the atoms, cell and exclusions as read, so it follows included files and ignores where the files lie.
Key system_key(const System& system);

/// The rest take a system_key(), and the config with its method resolved unless it is to be tuned.
Key point_key(const Key& system, const Config& config);
/// The same for all hardware and layouts.
Key errors_key(const Key& system, const Config& config);
Key shortlist_key(const Key& system, const Config& config);
Key reference_key(const Key& system, const std::string& name);

/// Of a step of `farsim design`, by a text of all that it depends on.
Key search_key(const std::string& inputs);

}  // namespace farsim
