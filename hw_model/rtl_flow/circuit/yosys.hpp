#pragma once

#include <fmt/core.h>

#include "circuit/design.hpp"
#include "os/files.hpp"
#include "os/tool.hpp"

namespace farsim {

inline constexpr Tool kYosys{"yosys", "yosys"};

/// Yosys's commands to read the sources, and to make the design the top module.
inline std::string elaboration_script(const std::vector<NamedText>& sources, const Design& design) {
  std::string script;
  for (const NamedText& file : sources)
    script += fmt::format("read_verilog -sv {}{}\n", file.name.ends_with("_pkg.sv") ? "" : "-defer ", file.name);
  std::string settings;
  for (const auto& [name, value] : design.parameters) settings += fmt::format(" -set {} {}", name, value);
  if (!settings.empty()) script += fmt::format("chparam{} {}\n", settings, design.top);
  return script + fmt::format("hierarchy -check -top {}\n", design.top);
}

}  // namespace farsim
