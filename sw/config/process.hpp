#pragma once

#include <string>

namespace farsim {

/// The prices of a manufacturing process, from a file like those of configs/processes. docs/cost.md gives their
/// meanings.
struct Process {
  std::string name;  ///< As machine.process has it: a built-in one's name, or a path.
  std::string text;  ///< Of its file.

  double gate_um2{};
  double logic_density{};
  double fo4_ps{};
  double gate_fj{};
  double clock_fj{};
  double gate_leakage_nw{};

  double cell_um2{};
  double memory_density{};
  double column_um2{};
  double access_8kib_pj{};
  double access_32kib_pj{};
  double access_1mib_pj{};
  double cell_leakage_nw{};

  double link_mm2_per_gbps{};
  double link_pj_per_bit{};
  double router_pj_per_byte{};
};

}  // namespace farsim
