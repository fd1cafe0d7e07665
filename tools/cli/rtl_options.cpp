#include "cli/rtl_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/chosen_nodes.hpp"
#include "cli/present.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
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

RtlRun::RtlRun(const Arguments& arguments, const Config& config)
    : nodes_(chosen_nodes(arguments, "rtl-nodes", Torus(config.machine.torus))) {
  Regression regression;
  regression.config = config;
  regression.sources = chosen_rtl_sources(arguments);
  origin_ = regression.sources.origin();
  const std::vector<const Block*> chosen = chosen_blocks(arguments, "rtl");
  if (std::ranges::count(chosen, &node_block()) > 0) {
    rtl_ = std::make_unique<RtlNodes>(config, regression.sources);
    return;
  }
  regression.blocks = hosts_of(chosen);
  regression.threads = work_options(arguments, {}).threads;
  build_blocks(regression);
  rtl_ = std::make_unique<RtlNodes>(config, regression.sources, regression.blocks);
}

int RtlRun::present(const Arguments& arguments, const Result& result) const {
  if (arguments.has("json")) {
    Json document = result_json(result);
    document["rtl"] = {{"source", origin_}, {"nodes", nodes_}};
    for (const RtlNodes::Use& use : rtl_->uses()) document["rtl"]["cycles"][use.block] = use.cycles;
    if (rtl_->overflowed()) document["rtl"]["overflowed_nodes"] = *rtl_->overflowed();
    print(json_text(document));
  } else {
    std::vector<std::string> uses;
    for (const RtlNodes::Use& use : rtl_->uses()) uses.push_back(use.block + " " + with_commas(use.cycles));
    const std::string where = nodes_.size() == 1 ? "node " + Torus(result.config.machine.torus).name_of(nodes_[0])
                                                 : fmt::format("{} nodes", nodes_.size());
    print(summary_of(result) + headed("RTL", fmt::format("in {}, from {}", where, origin_)) +
          headed("", fmt::format("cycles: {}", fmt::join(uses, ", "))) +
          (rtl_->overflowed() ? headed("", fmt::format("{} raised an overflow flag", *rtl_->overflowed())) : ""));
  }
  return conclude(result.verdict);
}

}  // namespace farsim
