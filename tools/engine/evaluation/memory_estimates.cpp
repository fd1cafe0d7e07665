#include "evaluation/memory_estimates.hpp"

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/text.hpp"
#include "evaluation/session.hpp"
#include "evaluation/whole_step.hpp"
#include "methods/grid_choice.hpp"
#include "methods/methods.hpp"
#include "program/packet_format.hpp"
#include "runtime/layouts.hpp"

namespace farsim {
namespace {

/// The most packets that one node has in flight: its whole halo, or as much as its router's buffers hold.
std::int64_t packets_in_flight(const Config& config) {
  constexpr std::int64_t kChannels = 12;
  std::int64_t halo_words = 1;
  for (int axis : kAxes)
    halo_words *= ceil_div((*config.method.grid)[axis], config.machine.torus[axis]) + *config.method.spread.support - 1;
  const WordPacking packing(config.machine.link, config.precision.grid_bits);
  return std::min(halo_words * packing.packets_per_word() / packing.words_per_packet(),
                  kChannels * config.machine.link.buffer_slots());
}

/// The terms of a convolution that are sure to be in its plan. Of terms that the user asked for, only one is.
int least_terms(const Config& config) {
  if (config.method.solver != Solver::convolution) return 0;
  const Method& method = method_of(config.method);
  const auto is_users = [&](const std::string& key) { return config.user_keys.contains(key); };
  return std::ranges::any_of(method.traits.splitting_keys, is_users) ? 1 : method.work_grids(config.method) / 2;
}

std::string keys_behind_grid(const Config& config) {
  const MethodTraits& traits = method_of(config.method).traits;
  for (const char* key : {"method.grid", "method.spacing"}) {
    if (config.user_keys.contains(key)) return key;
  }
  std::vector<std::string> keys = traits.splitting_keys;
  keys.insert(keys.end(), traits.solver_keys.begin(), traits.solver_keys.end());
  keys.insert(keys.end(), {"method.spread.sigma_spacings", "method.cutoff"});
  std::erase_if(keys, [&](const std::string& key) { return !config.user_keys.contains(key); });
  return keys.empty() ? "method.spacing" : listed(keys, "or");
}

}  // namespace

// Counts the reference's and the golden model's grids and forces, and the nodes with their programs and packets.
std::int64_t host_bytes(const Config& config, std::int64_t atoms) {
  const std::int64_t solver_grids = method_of(config.method).work_grids(config.method);
  const Int3& torus = config.machine.torus;
  const std::int64_t tasks_in_a_node = solver_grids * (torus[0] + torus[1] + torus[2]) / 4;
  return 300 * atoms + 12 * (solver_grids + 4) * product(*config.method.grid) +
         product(torus) * (20'000 + 200 * tasks_in_a_node + 40 * packets_in_flight(config));
}

void require_room_in_nodes(const Config& config, std::int64_t atoms) {
  const PrecisionConfig& widths = config.precision;
  const std::int64_t least_bits = widths.charge_bits + 3 * widths.position_bits + 4 * widths.force_bits;
  const std::int64_t for_atoms = atoms / product(config.machine.torus) * least_bits / 8;
  const std::int64_t available = std::int64_t{1024} * config.machine.memory_kib;
  // A smaller run is quick to compile, and the compiled program's refusal names a memory size that works.
  constexpr std::int64_t kQuickToCompile = 1 << 20;
  if (for_atoms > available && atoms >= kQuickToCompile / 16) {
    throw InfeasibleError(
        fmt::format("a node needs at least {} bytes of memory for its share of {} atoms, and has {} "
                    "(machine.memory_kib): use more nodes or memory, or fewer atoms",
                    for_atoms, atoms, available));
  }

  const Int3 grid = config.method.grid.value_or(Int3{});
  const int arrays = least_arrays(config.method.solver, least_terms(config));
  const std::int64_t bytes = for_atoms + product(grid) * arrays * widths.grid_bits / 8 / product(config.machine.torus);
  if (bytes <= available || product(grid) < kQuickToCompile) return;
  throw InfeasibleError(
      fmt::format("a node needs at least {} bytes of memory for a grid of {}, and has {} (machine.memory_kib): use "
                  "more nodes or memory, or change {} for a coarser grid",
                  bytes, to_string(grid), available, keys_behind_grid(config)));
}

void require_room_for_search(Config config, std::int64_t atoms, const Cell& cell) {
  MethodConfig& method = config.method;
  if (!method.grid && method.spacing) method.grid = grid_for(method, cell.lengths(), *method.spacing, "method.spacing");
  method.solver.reset();
  require_room_in_nodes(config, atoms);
}

void require_room_for_run(const Config& config, std::int64_t atoms, const Cell& cell) {
  constexpr std::int64_t kSystemBytesPerAtom = sizeof(Vec3) + sizeof(double);
  require_room_in_nodes(config, atoms);
  if (config.step.whole) require_room_for_imports(config, atoms, cell);
  System empty;
  empty.cell = cell;
  const Config resolved = resolve_for_machine(config, empty);
  if (!resolved.method.grid) return;
  require_memory(kSystemBytesPerAtom * atoms + host_bytes(resolved, atoms), fmt::format("a run of {} atoms", atoms));
}

}  // namespace farsim
