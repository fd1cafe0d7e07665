#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/command.hpp"
#include "manual/manual.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"

namespace farsim {
namespace {

// It needs nothing of the package bash-completion. Where it offers nothing, bash completes file names.
constexpr std::string_view kScript = R"script(# bash completion for farsim
_farsim() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  # bash splits key=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $previous == = ]]; then
    previous=${{COMP_WORDS[COMP_CWORD - 2]}}
  fi
  if ((COMP_CWORD == 1)); then
    words='{commands} --help --version'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{options}    esac
  else
    case $previous in
      --machine) words='{presets}' ;;
      --set)
        words='{keys}'
        compopt -o nospace 2>/dev/null
        ;;
{choices}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _farsim farsim
)script";

std::string arm(const std::string& pattern, const std::vector<std::string>& words) {
  return fmt::format("      {}) words='{}' ;;\n", pattern, fmt::join(words, " "));
}

}  // namespace

std::string bash_completion() {
  std::vector<std::string> names, keys;
  std::string options, choices;
  for (const Command& command : commands()) {
    names.push_back(command.name);
    std::vector<std::string> flags{"--help"};
    for (const Option& option : command.options) flags.push_back("--" + option.name);
    options += arm(command.name, flags);
  }
  for (const Parameter& key : parameters()) {
    keys.push_back(key.key + '=');
    if (!key.choices.empty()) choices += arm(key.key, key.choices);
    if (key.type == ValueType::flag) choices += arm(key.key, {"true", "false"});
  }
  return fmt::format(kScript, fmt::arg("commands", fmt::to_string(fmt::join(names, " "))), fmt::arg("options", options),
                     fmt::arg("presets", fmt::to_string(fmt::join(preset_names(), " "))),
                     fmt::arg("keys", fmt::to_string(fmt::join(keys, " "))), fmt::arg("choices", choices));
}

}  // namespace farsim
