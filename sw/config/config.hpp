#pragma once

#include <set>
#include <string>

#include "config/machine_config.hpp"
#include "config/method_config.hpp"
#include "config/precision_config.hpp"
#include "config/solvent_config.hpp"
#include "config/step_config.hpp"
#include "config/sweep_config.hpp"
#include "config/system_config.hpp"
#include "config/tune_config.hpp"

namespace farsim {

/// Every setting, as plain structs. Start from default_config() or load_config(): the defaults live with the keys.
struct Config {
  SystemConfig system;
  MethodConfig method;
  StepConfig step;
  PrecisionConfig precision;
  CheckConfig check;
  MachineConfig machine;
  TuneConfig tune;
  SweepConfig sweep;
  SolventConfig solvent;
  std::set<std::string> user_keys;  ///< Given a value by a file or an option, not by a default or preset.
};

}  // namespace farsim
