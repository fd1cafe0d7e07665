#include "cli/rtl_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/shared_options.hpp"
#include "core/text.hpp"
#include "verify/node_block.hpp"

namespace farsim {

std::string block_names() {
  std::vector<std::string> names;
  for (const Block* block : known_blocks()) names.push_back(block->name());
  return fmt::format("{}", fmt::join(names, ", "));
}

Option block_option(const std::string& by_default) {
  return {"block", "BLOCKS", fmt::format("with commas between: {}, node (default: {})", block_names(), by_default), 0,
          true};
}

std::vector<const Block*> chosen_blocks(const Arguments& arguments, const std::string& option) {
  std::vector<std::string> names;
  for (const std::string& list : arguments.all(option)) {
    for (const std::string& name : split_at_commas(list)) names.push_back(name);
  }
  return names.empty() ? all_blocks() : blocks_named(names, &node_block());
}

Option rtl_source_option() {
  return {"rtl-source", "DIR", "take the SystemVerilog from here (default: the checkout's rtl/, or the built-in copy)"};
}

RtlSources chosen_rtl_sources(const Arguments& arguments) {
  const std::optional<std::string> folder = arguments.text("rtl-source");
  return folder ? RtlSources::in_folder(*folder) : RtlSources::current();
}

Regression chosen_regression(const Arguments& arguments) {
  Regression regression;
  regression.config = load_config(config_sources(arguments));
  regression.sources = chosen_rtl_sources(arguments);
  regression.blocks = chosen_blocks(arguments, "block");
  regression.threads = work_options(arguments, {}).threads;
  return regression;
}

Json regression_json(const Regression& regression) {
  return {{"format", kResultFormat},
          {"config", config_json(regression.config)},
          {"rtl", {{"source", regression.sources.origin()}}}};
}

}  // namespace farsim
