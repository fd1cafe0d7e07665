#include "cli/rtl_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/chosen_nodes.hpp"
#include "cli/present.hpp"
#include "cli/rtl_options.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/text.hpp"
#include "verify/node_block.hpp"

namespace farsim {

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
