#pragma once

// The options that choose RTL.

#include "cli/command.hpp"
#include "evaluation/result_json.hpp"
#include "verify/regression.hpp"

namespace farsim {

/// "table, spread, ..."
std::string block_names();
/// --block. `by_default` names, for the help, the blocks that the command takes without it.
Option block_option(const std::string& by_default);

/// Each value of the option is a list with commas. Without the option, all.
std::vector<const Block*> chosen_blocks(const Arguments& arguments, const std::string& option);

Option rtl_source_option();
RtlSources chosen_rtl_sources(const Arguments& arguments);

/// From the config's options, --rtl-source, --block and --threads.
Regression chosen_regression(const Arguments& arguments);
/// `format`, `config` and `rtl`: how the documents of `cosim` and `export` start.
Json regression_json(const Regression& regression);

}  // namespace farsim
