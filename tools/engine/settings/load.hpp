#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "config/config.hpp"
#include "config/value.hpp"

namespace farsim {

/// Where settings come from, in the order in which they apply on top of the defaults.
struct ConfigSources {
  std::optional<std::string> machine;  ///< A preset's name, or a TOML file.
  std::vector<std::string> files;
  std::optional<std::string> system_file;
  std::optional<std::string> coordinates_file;
  std::vector<std::string> settings;  ///< key=value
};

Config default_config();

/// Applies the sources, and checks each value on its own. Throws InputError with the file and line, or the key.
Config read_config(const ConfigSources& sources);

/// read_config(), and then check_config().
Config load_config(const ConfigSources& sources);

/// Checks one value and stores it as the user's. A relative path starts at `folder`; stored paths are absolute.
void set_value(Config& config, std::string_view key, const Value& value, const std::string& folder = ".");

/// Applies TOML text. `origin` names it in messages, and its paths start at `folder`.
void apply_toml(Config& config, std::string_view text, const std::string& origin, const std::string& folder = ".");

/// Returns the config with these lines of TOML applied.
Config with_settings(Config config, const std::vector<std::string>& settings);

/// Checks the rules that involve several keys. Call it again after set_value().
void check_config(const Config& config);

/// The keys that a `key=value` setting names: several if its value is a table. They need not exist.
std::vector<std::string> keys_of_setting(const std::string& setting);

std::vector<std::string> preset_names();

}  // namespace farsim
