#include "settings/write.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "settings/load.hpp"

namespace farsim {
namespace {

std::string section_of(const Parameter& parameter) { return parameter.key.substr(0, parameter.key.find('.')); }

}  // namespace

std::string config_as_toml(const Config& config, Comments comments, const KeyFilter& wanted) {
  std::string text;
  std::string section;
  for (const Parameter& parameter : parameters()) {
    if (wanted && !wanted(parameter)) continue;
    if (section != section_of(parameter)) {
      section = section_of(parameter);
      text += fmt::format("{}[{}]\n", text.empty() ? "" : "\n", section);
    }
    std::string line = parameter.key.substr(section.size() + 1) + " = " + to_toml(parameter.get(config));
    if (comments == Comments::meanings) {
      const std::string unit = parameter.unit.empty() ? "" : "[" + parameter.unit + "] ";
      line = fmt::format("{:<38} # {}{}", line, unit, parameter.meaning);
    }
    text += line + '\n';
  }
  return text;
}

std::string settings_text(const Config& config, std::string_view prefix) {
  std::string text;
  for (const Parameter& parameter : parameters()) {
    if (parameter.key.starts_with(prefix)) text += parameter.key + " = " + to_toml(parameter.get(config)) + '\n';
  }
  return text;
}

bool is_at_default(const Parameter& parameter, const Config& config) {
  static const Config defaults = default_config();
  return parameter.get(config) == parameter.get(defaults);
}

std::string key_reference() {
  std::string text;
  std::string section;
  for (const Parameter& parameter : parameters()) {
    if (section != section_of(parameter)) {
      section = section_of(parameter);
      text += fmt::format("\n## [{}]\n\n| Key | Default | Unit | Values | Meaning |\n|---|---|---|---|---|\n", section);
    }
    text += fmt::format("| `{}` | `{}` | {} | {} | {} |\n", parameter.key, parameter.default_text, parameter.unit,
                        valid_values(parameter), parameter.meaning);
  }
  return text;
}

}  // namespace farsim
