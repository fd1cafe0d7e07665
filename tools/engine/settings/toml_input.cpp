#include "settings/toml_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "core/errors.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

constexpr std::size_t kMaxConfigBytes = std::size_t{1} << 20;

std::optional<Value> list_of(const toml::array& array) {
  std::vector<std::int64_t> integers;
  std::vector<double> reals;
  for (const toml::node& item : array) {
    if (!item.is_number()) return std::nullopt;
    if (item.is_integer()) integers.push_back(item.as_integer()->get());
    reals.push_back(item.is_integer() ? static_cast<double>(integers.back()) : item.as_floating_point()->get());
  }
  return integers.size() == reals.size() ? Value{integers} : Value{reals};
}

/// The length of the string or comment that `text` starts with.
std::size_t opaque_length(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  const bool is_multiline = text.starts_with(std::string(3, text[0]));
  const std::string_view quotes = text.substr(0, is_multiline ? 3 : 1);
  std::size_t end = quotes.size();
  while (end < text.size() && !text.substr(end).starts_with(quotes)) end += text[0] == '"' && text[end] == '\\' ? 2 : 1;
  return std::min(is_multiline ? text.find_first_not_of(text[0], end) : end + 1, text.size());
}

/// toml++ recurses once for each part of a dotted key, without a limit of its own.
void check_key_depth(std::string_view text, const std::string& origin) {
  constexpr int kMostParts = 256;
  int parts = 1;
  for (std::size_t place = 0; place < text.size();) {
    const char c = text[place];
    if (c == '\n' || c == ',') parts = 1;
    if (c == '.' && ++parts > kMostParts) {
      const auto line = 1 + std::ranges::count(text.substr(0, place), '\n');
      throw InputError(fmt::format("{}:{}: a key is past the limit of {} parts", origin, line, kMostParts));
    }
    place += c == '#' || c == '"' || c == '\'' ? opaque_length(text.substr(place)) : 1;
  }
}

}  // namespace

std::string read_config_file(const std::string& path) {
  if (path.empty()) throw InputError("cannot read a config file with an empty name");
  std::ifstream in(path, std::ios::binary);
  std::string text;
  for (std::array<char, 4096> piece{}; in && text.size() <= kMaxConfigBytes;) {
    in.read(piece.data(), piece.size());
    text.append(piece.data(), in.gcount());
  }
  if (!in.is_open() || in.bad()) throw InputError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));

  if (text.size() > kMaxConfigBytes) {
    throw InputError(
        fmt::format("{} is past the limit of 1 MiB for a config; a molecular system goes after --system", path));
  }
  if (text.find('\0') != std::string::npos) {
    throw InputError(fmt::format("{} is UTF-16 or binary: save the config as UTF-8", path));
  }
  return text;
}

toml::table parse_toml(std::string_view text, const std::string& origin) {
  check_key_depth(text, origin);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: not valid TOML: {}{}", origin, error.source().begin.line, error.description(),
                                 origin.ends_with(".toml") ? "" : "; a molecular system goes after --system"));
  }
}

std::string member_key(const std::string& table, const toml::key& name) {
  return (table.empty() ? "" : table + ".") + std::string(name.str());
}

bool describes_points(std::string_view key, const toml::node& node) {
  if (!key.starts_with("sweep.") || !(node.is_table() || node.is_array_of_tables())) return false;
  if (key == "sweep.together" || (node.is_table() && (key == "sweep.axes" || key == "sweep.sample"))) return true;
  throw InputError(
      fmt::format("unknown table {}; a sweep has [sweep.axes], [[sweep.together]] and [sweep.sample]", key));
}

Value value_of(const toml::node& node, std::string_view key) {
  if (node.is_boolean()) return node.as_boolean()->get();
  if (node.is_integer()) return node.as_integer()->get();
  if (node.is_floating_point()) return node.as_floating_point()->get();
  if (node.is_string()) return node.as_string()->get();
  if (node.is_array()) {
    if (std::optional<Value> list = list_of(*node.as_array())) return *list;
  }
  throw InputError(fmt::format("{} must be {}", key, valid_values(find_parameter(key))));
}

}  // namespace farsim
