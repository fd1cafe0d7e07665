#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "settings/keys.hpp"

namespace farsim {

enum class Comments { none, meanings };

using KeyFilter = std::function<bool(const Parameter&)>;

/// Every key, or the `wanted` ones, as TOML that reads back as the same config.
std::string config_as_toml(const Config& config, Comments comments = Comments::meanings, const KeyFilter& wanted = {});

/// The keys that start with `prefix`, each on a line under its full name.
std::string settings_text(const Config& config, std::string_view prefix);

bool is_at_default(const Parameter& parameter, const Config& config);

/// The reference of all keys, as a Markdown table for each section.
std::string key_reference();

}  // namespace farsim
