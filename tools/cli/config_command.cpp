#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/read_system.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/result_fields.hpp"
#include "evaluation/result_json.hpp"
#include "settings/write.hpp"

namespace farsim {
namespace {

int show_config(const Arguments& arguments) {
  for (const auto& [option, what, text] : {std::tuple("reference", "key", &key_reference),
                                           std::tuple("result-fields", "result field", &field_reference)}) {
    if (!arguments.has(option)) continue;
    if (arguments.options.size() > 1 || !arguments.operands.empty())
      throw InputError(
          fmt::format("--{} lists every {} as Markdown, and takes no file and no other option", option, what));
    print(text());
    return kExitDone;
  }
  Config config = load_config(config_sources(arguments));
  config.method = resolve_method(config.method, read_system(config, SystemUse::host));
  print(arguments.has("json") ? json_text(document_for(config)) : config_as_toml(config));
  return kExitDone;
}

}  // namespace

Command config_command() {
  return {"config",
          "[CONFIG.toml...]",
          "the resolved config as TOML, with each key's unit and meaning",
          with_config_options(
              {{"reference", "", "list every key with its default and valid values, as Markdown"},
               {"result-fields", "", "list every field of a result with its unit and meaning, as Markdown"}}),
          {"farsim config --machine anton2 > mine.toml", "farsim config --reference"},
          show_config};
}

}  // namespace farsim
