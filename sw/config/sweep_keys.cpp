#include "config/declare.hpp"

namespace farsim {

void declare_sweep_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.sweep.error; },
           {"sweep.error", "auto", {1e-12, 1}, "", "tune the method to this error.total at each point of a sweep"})
      .takes_none = true;
}

}  // namespace farsim
