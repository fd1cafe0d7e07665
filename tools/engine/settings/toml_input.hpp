#pragma once

// From TOML to Values. Include this only where TOML is read: the library's header is heavy.

#include <toml++/toml.h>

#include <string>
#include <string_view>

#include "config/value.hpp"

namespace farsim {

/// A config file's text, as UTF-8. Throws InputError.
std::string read_config_file(const std::string& path);

/// Throws InputError with `origin` and the line.
toml::table parse_toml(std::string_view text, const std::string& origin);

/// The dotted key of a member of `table`, which is empty at the top.
std::string member_key(const std::string& table, const toml::key& name);

/// Whether this is one of the tables that define a sweep's points. The sweep reads those itself, and they set no key.
/// Throws InputError for any other table under [sweep].
bool describes_points(std::string_view key, const toml::node& node);

/// Throws InputError, naming `key`, for what no key can hold: dates, tables, and lists of anything but numbers.
Value value_of(const toml::node& node, std::string_view key);

}  // namespace farsim
