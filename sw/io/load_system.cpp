#include "io/load_system.hpp"

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "io/atom_limit.hpp"
#include "io/dispersion.hpp"
#include "io/missing_frame.hpp"
#include "io/replicate.hpp"
#include "io/system_files.hpp"
#include "io/water_box.hpp"

namespace farsim {
namespace {

using io::Contents;
using io::NoCell;
using io::Source;

std::optional<Cell> configured_cell(const SystemConfig& config) try {
  if (!config.cell) return std::nullopt;
  const std::vector<double>& v = *config.cell;
  return Cell::from_lengths_and_angles({v[0], v[1], v[2]}, v.size() == 6 ? Vec3{v[3], v[4], v[5]} : Vec3{90, 90, 90});
} catch (const InputError& error) {
  throw InputError(fmt::format("system.cell: {}", error.what()));
}

/// A smaller system is made in a moment, and is then refused with exact figures.
void check_final_size(std::int64_t unit_atoms, const Cell& unit_cell, const Int3& copies, const SizeCheck& check_size) {
  constexpr std::int64_t kWorthAnEstimate = 1'000'000;
  const std::int64_t atoms = unit_atoms * product(copies);
  if (check_size && atoms >= kWorthAnEstimate && atoms <= kMaxAtoms)
    check_size(atoms, io::replicated(unit_cell, copies));
}

Source generate(const SystemConfig& config, const SizeCheck& check_size) {
  if (config.coordinates) {
    throw InputError(
        "system.coordinates gives positions alone: name the file with the charges in --system or system.file");
  }
  if (config.frame > 0) throw MissingFrame("system.frame needs a file: the generated water box has frame 0 alone");
  if (config.water == WaterBox::liquid) {
    if (config.cell) throw InputError("system.water = liquid has a cell of its own: leave system.cell out");
    return {io::liquid_water(config.water_molecules),
            fmt::format("liquid water, {} molecules", config.water_molecules)};
  }
  const Cell cell = configured_cell(config).value_or(io::liquid_cube(config.water_molecules));
  check_final_size(std::int64_t{3} * config.water_molecules, cell, config.replicate, check_size);
  return {io::water_box(config.water_molecules, config.seed, cell),
          fmt::format("generated water box, {} molecules, seed {}", config.water_molecules, config.seed)};
}

void settle_cell(Source& source, const SystemConfig& config) {
  Contents& contents = source.contents;
  const NoCell::Kind kind = contents.no_cell.kind;
  if (config.cell || config.vacuum) {
    if (config.file && contents.cell) source.description += ", with system.cell in place of its own";
    contents.cell = configured_cell(config);
  } else if (kind == NoCell::Kind::faulty || (kind == NoCell::Kind::missing && !contents.cell)) {
    throw InputError(contents.no_cell.message +
                     "; give the cell as in --set 'system.cell=[60, 60, 60]', or vacuum with --set system.cell=none");
  }
}

void check_replication(const Contents& unit, const Int3& copies, const SizeCheck& check_size) {
  if (!unit.cell) throw InputError("system.replicate needs a cell, and the system has none: set system.cell");
  check_final_size(std::ssize(unit.charges), *unit.cell, copies, check_size);
  io::require_room_for_atoms(std::ssize(unit.charges) * product(copies), "system.replicate = " + to_string(copies));
}

System assemble(Source source, const SystemConfig& config, const SizeCheck& check_size) {
  Contents& contents = source.contents;
  settle_cell(source, config);
  if (config.power == 6 && !config.file) {
    contents.c6 = io::water_c6(contents.charges.size());
    io::take_c6_as_charges(contents, source.description);
  }
  if (config.power == 6) source.description += ", with C6 in place of charges";
  if (config.exclusions == Exclusions::none) contents.topology = {};
  if (product(config.replicate) > 1) {
    check_replication(contents, config.replicate, check_size);
    contents = io::replicated(contents, config.replicate);
    source.description += ", replicated " + to_string(config.replicate);
  }
  try {
    std::vector<AtomPair> excluded = io::excluded_pairs(contents.topology, contents.charges.size());
    System system{std::move(contents.positions), std::move(contents.charges),   contents.cell,
                  std::move(excluded),           std::move(source.description), std::move(contents.warnings)};
    system.power = config.power;
    system.surroundings = config.surroundings;
    system.radii = std::move(contents.radii);
    check_system(system);
    return system;
  } catch (const InputError& error) {
    if (!config.file) throw;
    throw InputError(fmt::format("{}: {}", config.coordinates.value_or(*config.file), error.what()));
  }
}

}  // namespace

System load_system(const SystemConfig& config, const SizeCheck& check_size) {
  io::SystemFiles files;
  Source source = config.file ? files.read(config) : generate(config, check_size);
  files.close();
  return assemble(std::move(source), config, check_size);
}

SystemLoader::SystemLoader() : files_(std::make_unique<io::SystemFiles>()) {}
SystemLoader::~SystemLoader() = default;

System SystemLoader::load(const SystemConfig& config) {
  return assemble(config.file ? files_->read(config) : generate(config, {}), config, {});
}

void SystemLoader::finish() { files_->close(); }

}  // namespace farsim
