#include "settings/load.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "core/embedded_file.hpp"
#include "core/errors.hpp"
#include "core/text.hpp"
#include "settings/keys.hpp"
#include "settings/toml_input.hpp"

namespace farsim {

std::span<const EmbeddedFile> preset_files();

namespace {

namespace fs = std::filesystem;

/// `origin` is empty for a setting from the command line, which has no line to name.
void apply_node(Config& config, const std::string& key, const toml::node& node, const std::string& origin,
                const std::string& folder) {
  if (node.is_table() && !key.starts_with("sweep.")) {
    for (const auto& [name, member] : *node.as_table())
      apply_node(config, member_key(key, name), member, origin, folder);
    return;
  }
  try {
    if (!describes_points(key, node)) set_value(config, key, value_of(node, key), folder);
  } catch (const InputError& error) {
    if (origin.empty()) throw;
    throw InputError(fmt::format("{}:{}: {}", origin, node.source().begin.line, error.what()));
  }
}

/// Reads text that is not TOML as a word, or as a number such as ".5" or "9." if the key takes a number.
Value bare_value(const std::string& key, const std::string& text) {
  const ValueType type = find_parameter(key).type;
  const std::optional<double> number = to_number<double>(text);
  return number && (type == ValueType::real || type == ValueType::integer) ? Value{*number} : Value{text};
}

/// Expands a leading tilde, since the shell leaves one alone after "key=", and never sees one in a file.
std::string with_home_expanded(const std::string& path) {
  const char* home = std::getenv("HOME");
  return home != nullptr && path.starts_with("~/") ? home + path.substr(1) : path;
}

/// Parses the text into a table with the one key "value". The table is empty if the text is not one TOML value.
toml::table parse_value(const std::string& text) try {
  toml::table parsed = parse_toml("value = " + text, "");
  return parsed.size() == 1 ? parsed : toml::table{};
} catch (const InputError&) {
  return {};
}

std::pair<std::string, std::string> key_and_text(std::string_view setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) throw InputError(fmt::format("--set {}: write it as key=value", setting));
  return {std::string(trimmed(setting.substr(0, equals))), std::string(trimmed(setting.substr(equals + 1)))};
}

void collect_keys(const std::string& key, const toml::node* node, std::vector<std::string>& keys) {
  if (node == nullptr || !node->is_table()) return keys.push_back(key);
  for (const auto& [name, member] : *node->as_table()) collect_keys(member_key(key, name), &member, keys);
}

void apply_text(Config& config, const std::string& key, const std::string& text) {
  const toml::table parsed = parse_value(text);
  const toml::node* node = parsed.get("value");
  const bool scalar = node && !node->is_table() && !node->is_string();
  if (node == nullptr || (scalar && find_parameter(key).type == ValueType::path)) {
    set_value(config, key, bare_value(key, text));
  } else {
    apply_node(config, key, *node, "", ".");
  }
}

void apply_file(Config& config, const std::string& path) {
  const std::string text = read_config_file(path);  // First, since fs::absolute() throws on an empty name.
  apply_toml(config, text, path, fs::absolute(path).parent_path());
}

/// --system and --coordinates always name a file, even one called "auto".
std::string as_file_name(const std::string& name) { return lower_case(name) == "auto" ? "./" + name : name; }

void apply_machine(Config& config, const std::string& machine) {
  const std::string name = lower_case(machine) + ".toml";
  if (const EmbeddedFile* preset = find_file(preset_files(), name)) return apply_toml(config, preset->text, name);
  std::error_code ignored;
  if (fs::is_regular_file(machine, ignored)) return apply_file(config, machine);
  throw InputError(
      fmt::format("unknown machine {}: give a TOML file or one of {}", machine, fmt::join(preset_names(), ", ")));
}

}  // namespace

void set_value(Config& config, std::string_view key, const Value& value, const std::string& folder) {
  const Parameter& parameter = find_parameter(key);
  Value checked = checked_value(parameter, value);
  auto* text = std::get_if<std::string>(&checked);
  if (text && parameter.type == ValueType::path && std::ranges::count(parameter.choices, *text) == 0) {
    // Only the folder is resolved: the file's own name may say what format it has, and a link's target may not.
    const fs::path path = fs::absolute(fs::path(folder) / with_home_expanded(*text));
    std::error_code failure;
    const fs::path parent = fs::weakly_canonical(path.parent_path(), failure);
    *text = failure ? path : parent / path.filename();
  }
  parameter.set(config, checked);
  if (std::holds_alternative<std::monostate>(checked) || (text && *text == "auto")) {
    config.user_keys.erase(parameter.key);
  } else {
    config.user_keys.insert(parameter.key);
  }
}

void apply_toml(Config& config, std::string_view text, const std::string& origin, const std::string& folder) {
  apply_node(config, "", parse_toml(text, origin), origin, folder);
}

Config with_settings(Config config, const std::vector<std::string>& settings) {
  for (const std::string& setting : settings) apply_toml(config, setting, "a list of settings");
  return config;
}

Config default_config() {
  static const Config defaults = [] {
    Config config;
    for (const Parameter& parameter : parameters()) apply_text(config, parameter.key, parameter.default_text);
    config.user_keys.clear();
    return config;
  }();
  return defaults;
}

Config read_config(const ConfigSources& sources) {
  Config config = default_config();
  if (sources.machine) apply_machine(config, *sources.machine);
  config.user_keys.clear();
  for (const std::string& file : sources.files) apply_file(config, file);
  if (sources.system_file) set_value(config, "system.file", as_file_name(*sources.system_file));
  if (sources.coordinates_file) set_value(config, "system.coordinates", as_file_name(*sources.coordinates_file));
  for (const std::string& setting : sources.settings) {
    const auto [key, text] = key_and_text(setting);
    apply_text(config, key, text);
  }
  return config;
}

Config load_config(const ConfigSources& sources) {
  Config config = read_config(sources);
  check_config(config);
  return config;
}

std::vector<std::string> keys_of_setting(const std::string& setting) {
  const auto [key, text] = key_and_text(setting);
  std::vector<std::string> keys;
  collect_keys(key, parse_value(text).get("value"), keys);
  return keys;
}

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& preset : preset_files()) names.push_back(fs::path(preset.name).stem());
  return names;
}

}  // namespace farsim
