#pragma once

// The options that choose RTL, and what they add to `farsim run`.

#include <memory>

#include "cli/command.hpp"
#include "cosim/rtl_nodes.hpp"
#include "evaluation/evaluate.hpp"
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

/// The RTL that --rtl and --rtl-nodes ask for, built and ready.
class RtlRun {
 public:
  RtlRun(const Arguments& arguments, const Config& config);

  void install_in(Machine& machine) const { rtl_->install_in(machine, nodes_); }
  /// As farsim::present(), and says what ran as RTL.
  int present(const Arguments& arguments, const Result& result) const;

 private:
  std::vector<NodeId> nodes_;
  std::string origin_;
  std::unique_ptr<RtlNodes> rtl_;
};

}  // namespace farsim
