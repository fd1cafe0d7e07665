#pragma once

// The options that choose RTL, and what they add to `farsim run`.

#include <memory>

#include "cli/command.hpp"
#include "cosim/rtl_nodes.hpp"
#include "evaluation/evaluate.hpp"

namespace farsim {

/// "table, spread, ..."
std::string block_names();
/// Each value of the option is a list with commas. Without the option, all.
std::vector<const Block*> chosen_blocks(const Arguments& arguments, const std::string& option);

Option rtl_source_option();
RtlSources chosen_rtl_sources(const Arguments& arguments);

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
