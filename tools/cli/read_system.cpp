#include "cli/read_system.hpp"

#include "cli/terminal.hpp"
#include "evaluation/memory_estimates.hpp"
#include "io/load_system.hpp"

namespace farsim {

System read_system(const Config& config, SystemUse use) {
  System system = load_system(config.system, [&](std::int64_t atoms, const Cell& cell) {
    if (use == SystemUse::search) require_room_for_search(config, atoms, cell);
    if (use == SystemUse::run) require_room_for_run(config, atoms, cell);
  });
  print_warnings(system.warnings);
  return system;
}

}  // namespace farsim
