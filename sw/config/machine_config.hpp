#pragma once

#include <memory>
#include <vector>

#include "config/link_config.hpp"
#include "config/own_settings.hpp"

namespace farsim {

inline constexpr int kMaxBanks = 32;

struct Process;

struct TableConfig {
  int depth{};
};

/// [machine]. The meanings and defaults are in machine_keys.cpp, and in each unit's folder.
struct MachineConfig {
  Int3 torus;
  std::shared_ptr<const Process> process;
  double clock_ghz{};
  int memory_kib{};
  int memory_bytes_per_cycle{};
  int memory_banks{};
  double endpoint_ns{};
  double packet_ns{};
  double task_ns{};
  TableConfig table;
  OwnSettings units;  ///< The settings that each kind of unit declares.
  LinkConfig link;
};

}  // namespace farsim
