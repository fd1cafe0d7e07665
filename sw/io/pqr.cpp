// APBS's PQR: PDB records that end in position, charge and radius. Fields have no fixed columns, but may touch.

#include <algorithm>

#include "io/pdb_records.hpp"

namespace farsim::io {
namespace {

constexpr std::size_t kNumbers = 5;

bool is_element(std::string_view field) {
  return field.size() <= 4 && std::isalpha(static_cast<unsigned char>(field[0])) != 0 && lower_case(field) != "nan" &&
         lower_case(field) != "inf";
}

/// Counts from the end of the line, since the fields before the position vary in number.
void read_atom(const TextFile& file, Fields& fields, Contents& contents) {
  constexpr std::size_t kFewestNames = 3;
  split_touching(file.line(), fields);
  while (fields.size() > kNumbers && is_element(fields.back())) fields.pop_back();
  const std::size_t x = std::max(fields.size(), kNumbers) - kNumbers;
  // With a field too few, x would be the residue number, and with one too many, that would be a coordinate.
  const bool in_place =
      x >= kFewestNames && !is_decimal(fields[x - 1]) &&
      !(to_integer(fields[x]) && fields[x] != "0" && is_decimal(fields[x + 1]) && !to_integer(fields[x - 1]));
  if (!in_place)
    file.fail("an atom must end in x, y, z, charge and radius, but the line is {}", quoted_text(file.line()));
  contents.positions.push_back(file.vector(fields, x, "a coordinate"));
  contents.charges.push_back(file.real(fields[x + 3], "a charge"));
  file.real(fields[x + 4], "a radius");
}

Contents read(TextFile& file, const ReadOptions& options) {
  constexpr std::size_t kAtomsToBeSure = 3;
  Fields fields;
  bool only_occupancies = true;
  const auto read_record = [&](Contents& contents) {
    only_occupancies = only_occupancies && has_plain_occupancy(file.line());
    read_atom(file, fields, contents);
  };
  // pdb2pqr can keep the header of a crystal structure, whose cell is not that of a simulation.
  Contents contents = read_model(file, options.frame,
                                 {.read_atom = read_record, .only_simulation_cells = true, .end_ends_model = false});
  if (!options.positions_only && only_occupancies && contents.charges.size() >= kAtomsToBeSure) {
    file.fail("every atom has PDB's occupancy where PQR has a charge, so the file has no charges: run pdb2pqr on it");
  }
  contents.missing_cell.clear();
  return contents;
}

}  // namespace

const Format kPqr{"PQR", ".pqr", "", true, looks_like_pqr, read};

}  // namespace farsim::io
