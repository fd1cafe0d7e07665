#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace farsim {

/// A key's value, of any type. std::monostate stands for "auto": no value given.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<std::int64_t>,
                           std::vector<double>>;

/// The TOML text that reads back as exactly this value.
std::string to_toml(const Value& value);

}  // namespace farsim
