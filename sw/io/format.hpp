#pragma once

#include <functional>
#include <span>

#include "config/system_config.hpp"
#include "core/system.hpp"
#include "io/text_file.hpp"

namespace farsim::io {

/// What one file holds, in Å and e. A list that the file lacks is empty.
struct Contents {
  std::vector<double> charges;
  std::vector<Vec3> positions;
  std::vector<AtomPair> bonds;
  std::optional<Cell> cell;
  /// Why there is no cell, if the system is not meant to be in vacuum. Then system.cell must give one.
  std::string missing_cell;
};

struct ReadOptions {
  int frame = 0;
  std::optional<AtomStyle> atom_style;
  /// The path of the file that another includes by this name, if there is one.
  std::function<std::optional<std::string>(const std::string& name, const std::string& includer)> find_include;
  /// Another file has the charges, so this one need have none.
  bool positions_only = false;
};

/// A file format. To add one, define it in a file of its own and list it in format.cpp.
struct Format {
  std::string_view name;
  /// In lower case, with spaces between.
  std::string_view extensions;
  /// What to tell the user who gives such a file alone, if it lacks charges or positions.
  std::string_view partner;
  bool has_frames;
  bool (*recognizes)(std::string_view start_of_file);
  Contents (*read)(TextFile& file, const ReadOptions& options);
};

extern const Format kPsf, kPrmtop, kPdb, kPqr, kLammpsData, kGromacsTop, kGro, kInpcrd, kXyz;

std::span<const Format* const> formats();

/// By content; the file's name settles only what the content leaves open. Throws InputError if nothing fits.
const Format& format_of(const TextFile& file);

/// Refuses a bond from an atom to itself. Atoms count from 0.
AtomPair bond_between(const TextFile& file, std::int64_t a, std::int64_t b);

/// Says that system.frame asks for more frames than the file has.
[[noreturn]] void fail_for_missing_frame(const TextFile& file, int wanted, int present);

}  // namespace farsim::io
