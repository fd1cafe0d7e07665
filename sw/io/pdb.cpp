// The Protein Data Bank's format 3.3, as MD programs write it. Serials and names are ignored: atoms count in order.

#include "io/pdb_records.hpp"

namespace farsim::io {
namespace {

bool is_pdb(std::string_view start) { return !first_atom_record(start).empty() && !looks_like_pqr(start); }

Vec3 read_position(const TextFile& file, Fields& fields) {
  constexpr std::size_t kX = 30, kWidth = 8;
  const std::string_view line = file.line();
  fields.clear();
  const bool starts_in_place = line.size() > kX && line[kX - 1] == ' ';
  if (starts_in_place && append_columns(line, kX, kWidth, 3, fields)) return file.vector(fields, 0, "a coordinate");
  // Tabs, long serials and long names move the columns. The position is then the first three decimal numbers.
  split_touching(line, fields);
  if (const std::optional<std::size_t> x = find_coordinates(fields)) return file.vector(fields, *x, "a coordinate");
  if (line.size() >= kX + 3 * kWidth && !contains(line, "\t")) {
    for (int axis : kAxes) file.real(trimmed(line.substr(kX + axis * kWidth, kWidth)), "a coordinate");
  }
  file.fail("columns 31 to 54 must hold three coordinates, but the line is truncated or out of line: {}",
            quoted_text(line));
}

FrameReader open_pdb(TextFile& file, const ReadOptions&) {
  return
      [&file, models = ModelReader(file, {.only_simulation_cells = false, .end_ends_model = true})](int frame) mutable {
        Fields fields;
        return models.read(frame, [&](Contents& model) { model.positions.push_back(read_position(file, fields)); });
      };
}

}  // namespace

const Format kPdb{"PDB", ".pdb .ent", "its PSF, prmtop or top file (or make a PQR file of it)", is_pdb, open_pdb};

}  // namespace farsim::io
