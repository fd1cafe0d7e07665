#include "io/load_system.hpp"

#include <algorithm>
#include <filesystem>

#include "core/errors.hpp"
#include "io/bonds.hpp"
#include "io/format.hpp"
#include "io/gromacs_preprocessor.hpp"
#include "io/missing_frame.hpp"
#include "io/replicate.hpp"
#include "io/water_box.hpp"

namespace farsim {
namespace {

using io::Contents;

struct Source {
  Contents contents;
  std::string description;
};

struct ReadFile {
  std::string path;
  const io::Format* format;
  Contents contents;

  std::string label() const {
    return fmt::format("{} ({})", std::filesystem::path(path).filename().string(), format->name);
  }
};

std::optional<Cell> configured_cell(const SystemConfig& config) try {
  if (!config.cell) return std::nullopt;
  const std::vector<double>& v = *config.cell;
  return Cell::from_lengths_and_angles({v[0], v[1], v[2]}, v.size() == 6 ? Vec3{v[3], v[4], v[5]} : Vec3{90, 90, 90});
} catch (const InputError& error) {
  throw InputError(fmt::format("system.cell: {}", error.what()));
}

enum class Wanted { charges, positions };

ReadFile read_file(const std::string& path, Wanted wanted, int frame, const SystemConfig& config) {
  io::TextFile file(path);
  const io::Format& format = io::format_of(file);
  const io::ReadOptions options{frame, config.atom_style, io::find_gromacs_include, wanted == Wanted::positions};
  ReadFile result{path, &format, format.read(file, options)};
  file.finish();
  if (frame > 0 && !format.has_frames && !result.contents.positions.empty()) {
    throw MissingFrame(fmt::format("system.frame is {}, but {} ({}) holds frame 0 alone", frame, path, format.name));
  }
  return result;
}

void take_positions(ReadFile& charges, ReadFile positions) {
  const std::size_t atoms = positions.contents.positions.size();
  if (atoms == 0) {
    throw InputError(fmt::format("{} ({}) has no positions: give it as --system, with {} as --coordinates",
                                 positions.path, positions.format->name, positions.format->partner));
  }
  if (atoms != charges.contents.charges.size()) {
    throw InputError(fmt::format("{} has {} atoms, but {} has {}: they are of different systems, or one is truncated",
                                 charges.path, charges.contents.charges.size(), positions.path, atoms));
  }
  Contents& contents = charges.contents;
  contents.positions = std::move(positions.contents.positions);
  if (positions.contents.cell) contents.cell = positions.contents.cell;
  if (contents.missing_cell.empty() && !positions.contents.missing_cell.empty()) {
    contents.missing_cell = positions.contents.missing_cell;
    charges.path = positions.path;
  }
}

Source read_files(const SystemConfig& config) {
  ReadFile main = read_file(*config.file, Wanted::charges, config.coordinates ? 0 : config.frame, config);
  if (main.contents.charges.empty()) {
    throw InputError(fmt::format("{} ({}) has no charges: give it as --coordinates, with {} as --system", main.path,
                                 main.format->name, main.format->partner));
  }
  std::string description = main.label();
  if (config.coordinates) {
    ReadFile positions = read_file(*config.coordinates, Wanted::positions, config.frame, config);
    description += " + " + positions.label();
    take_positions(main, std::move(positions));
  } else if (main.contents.positions.empty()) {
    throw InputError(fmt::format("{} ({}) has no positions: give {} with --coordinates or system.coordinates",
                                 main.path, main.format->name, main.format->partner));
  }
  if (config.frame > 0) description += fmt::format(", frame {}", config.frame);

  if (config.cell) {
    if (main.contents.cell) description += ", with system.cell in place of its own";
    main.contents.cell = configured_cell(config);
  } else if (!main.contents.cell && !main.contents.missing_cell.empty()) {
    throw InputError(fmt::format("{} {}: give the cell with system.cell, as in --set 'system.cell=[60, 60, 60]'",
                                 main.path, main.contents.missing_cell));
  }
  return {std::move(main.contents), description};
}

Source generate(const SystemConfig& config) {
  if (config.coordinates) {
    throw InputError(
        "system.coordinates gives positions alone: name the file with the charges in --system or system.file");
  }
  if (config.frame > 0) throw MissingFrame("system.frame needs a file: the generated water box has frame 0 alone");
  return {io::water_box(config.water_molecules, config.seed, configured_cell(config)),
          fmt::format("generated water box, {} molecules, seed {}", config.water_molecules, config.seed)};
}

System assemble(Source source, const SystemConfig& config) {
  Contents& contents = source.contents;
  if (config.exclusions == Exclusions::none) contents.bonds = {};
  if (product(config.replicate) > 1) {
    contents = io::replicated(contents, config.replicate);
    source.description += ", replicated " + to_string(config.replicate);
  }
  std::vector<AtomPair> excluded = io::bonded_pairs(contents.bonds, contents.charges.size());
  return {std::move(contents.positions), std::move(contents.charges), contents.cell, std::move(excluded),
          std::move(source.description)};
}

}  // namespace

System load_system(const SystemConfig& config) {
  Source source = config.file ? read_files(config) : generate(config);
  try {
    System system = assemble(std::move(source), config);
    check_system(system);
    return system;
  } catch (const InputError& error) {
    if (!config.file) throw;
    throw InputError(fmt::format("{}: {}", config.coordinates.value_or(*config.file), error.what()));
  }
}

}  // namespace farsim
