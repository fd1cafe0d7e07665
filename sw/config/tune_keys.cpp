#include "config/declare.hpp"

namespace farsim {

void declare_tune_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.tune.margin; },
           {"tune.margin",
            "auto",
            {0, 10},
            "",
            "by what share another frame's error may be higher, and still meet the target"});
  keys.add([](Config& c) { return &c.tune.max_energy_jump; },
           {"tune.max_energy_jump",
            "2e-3",
            {1e-9, 1e9},
            "kcal/mol",
            "a setting with a larger error.energy_jump heats, and is not chosen"})
      .takes_none = true;
}

}  // namespace farsim
