#pragma once

#include <map>

#include "io/format.hpp"

namespace farsim::io {

/// The lines of a LAMMPS data file between its title and its first section.
struct LammpsHeader {
  /// By keyword: "atoms", "atom types", and so on.
  std::map<std::string, std::int64_t, std::less<>> counts;

  std::int64_t count(std::string_view keyword) const;
};

/// Moves to the next line that holds more than a comment, and splits it. Leaves no fields at the end of the file.
bool next_lammps_line(TextFile& file, Fields& fields);

/// Whether the line names a section.
bool starts_lammps_section(const Fields& fields);

/// A molecule template looks like a data file, up to a header keyword or a section that only templates have.
void refuse_molecule_template(const TextFile& file, std::string_view keyword);

/// Reads from the start of the file, and leaves in `fields` the line that names the first section. The cell goes
/// to `contents`.
LammpsHeader read_lammps_header(TextFile& file, Fields& fields, Contents& contents);

}  // namespace farsim::io
