#include "config/declare.hpp"

namespace farsim {

void declare_step_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.step.whole; },
           {"step.whole", "false", {}, "", "simulate whole time steps, not the far part alone"});
  keys.add([](Config& c) { return &c.step.fs; }, {"step.fs", "2.5", {1e-3, 100}, "fs", "the length of a step"});
  keys.add([](Config& c) { return &c.step.far_every; },
           {"step.far_every", "2", {1, 16}, "", "steps in a period, of which one has the far part"});
  keys.add_choice([](Config& c) { return &c.step.import; },
                  {"step.import", "neutral_territory", {}, "", "which node computes a pair"}, kImportNames);
  keys.add([](Config& c) { return &c.step.margin; },
           {"step.margin", "0.25", {0, 10}, "Å", "how far an atom may leave its home box before it must migrate"});
  keys.add([](Config& c) { return &c.step.overlap; },
           {"step.overlap", "true", {}, "", "false makes the pairs wait for all imports, and the far part for them"});
  keys.add([](Config& c) { return &c.step.periods; },
           {"step.periods", "2", {2, 16}, "", "periods to simulate, of which the last is timed"});
  keys.add([](Config& c) { return &c.step.least_cutoff; },
           {"step.least_cutoff", "9", {0.5, 100}, "Å", "the least cutoff that `tune` may choose, for van der Waals"});
}

}  // namespace farsim
