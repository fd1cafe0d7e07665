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
  contents.radii.push_back(file.real(fields[x + 4], "a radius"));
}

/// Sees whether the charges and radii of a file are really the occupancies and B factors of a PDB file.
class OccupancyCheck {
 public:
  void add(std::string_view line, std::string_view charge, std::string_view radius) {
    constexpr std::size_t kOccupancy = 54, kWidth = 6;
    constexpr double kLargestRadius = 10;
    all_fit_ =
        all_fit_ && decimals(charge) == 2 && decimals(radius) == 2 && to_real(charge) >= 0 && to_real(charge) <= 1;
    if (!all_fit_) return;
    Fields columns;
    all_in_columns_ = all_in_columns_ && append_columns(line, kOccupancy, kWidth, 2, columns);
    has_huge_radius_ = has_huge_radius_ || to_real(radius) > kLargestRadius;
    ++atoms_;
  }

  /// A few ions can look like that too.
  bool is_pdb() const { return all_fit_ && (all_in_columns_ || has_huge_radius_) && atoms_ >= kAtomsToBeSure; }

 private:
  static constexpr std::size_t kAtomsToBeSure = 3;
  bool all_fit_ = true;
  bool all_in_columns_ = true;
  bool has_huge_radius_ = false;
  std::size_t atoms_ = 0;
};

Contents read_model(const TextFile& file, ModelReader& models, int frame, const ReadOptions& options) {
  Fields fields;
  OccupancyCheck occupancies;
  Contents contents = models.read(frame, [&](Contents& model) {
    read_atom(file, fields, model);
    occupancies.add(file.line(), fields[fields.size() - 2], fields.back());
  });
  if (!options.positions_only && occupancies.is_pdb()) {
    file.fail(
        "every atom has PDB's occupancy where PQR has a charge, so the file has no charges: run pdb2pqr on it, or, if "
        "these are charges, write them with more than two decimals");
  }
  if (contents.no_cell.kind == NoCell::Kind::missing) contents.no_cell = {};
  return contents;
}

FrameReader open_pqr(TextFile& file, const ReadOptions& options) {
  // pdb2pqr can keep the header of a crystal structure, whose cell is not that of a simulation.
  return [&, models = ModelReader(file, {.only_simulation_cells = true, .end_ends_model = false})](int frame) mutable {
    return read_model(file, models, frame, options);
  };
}

}  // namespace

const Format kPqr{"PQR", ".pqr", "", looks_like_pqr, open_pqr};

}  // namespace farsim::io
