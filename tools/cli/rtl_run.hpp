#pragma once

#include <memory>

#include "cli/command.hpp"
#include "cosim/rtl_nodes.hpp"
#include "evaluation/evaluate.hpp"

namespace farsim {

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
