// Amber's text coordinate and restart files: a title, the count, positions, perhaps velocities, perhaps the box.

#include <algorithm>

#include "io/format.hpp"

namespace farsim::io {
namespace {

constexpr std::size_t kWidth = 12, kPerRow = 6;

bool is_inpcrd(std::string_view start) {
  take_line(start);
  const Fields count = split(take_line(start));
  Fields row;
  split_touching(take_line(start), row);
  return !count.empty() && count.size() <= 3 && to_integer(count[0]) && (row.size() == 3 || row.size() == kPerRow) &&
         std::all_of(row.begin(), row.end(), is_decimal);
}

std::vector<Vec3> read_positions(TextFile& file, std::size_t atoms) {
  std::vector<Vec3> positions;
  Fields fields;
  while (positions.size() < atoms) {
    file.expect_atom(positions.size(), atoms);
    split_fortran_row(file.line(), kWidth, fields);
    const std::size_t expected = std::min(kPerRow, 3 * (atoms - positions.size()));
    for (const std::string_view field : fields) file.real(field, "a coordinate");
    if (fields.size() != expected) {
      file.fail("expected {} coordinates, not {}: the file is truncated, or does not have {} atoms", expected,
                fields.size(), atoms);
    }
    for (std::size_t x = 0; x < expected; x += 3) positions.push_back(file.vector(fields, x, "a coordinate"));
  }
  return positions;
}

/// Tells a box from the velocities of one or two atoms, or from a last row of velocities where a copy stopped.
bool could_be_box(const std::vector<double>& row) {
  constexpr double kShortestEdge = 2, kSmallestAngle = 10;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] < (i < 3 ? kShortestEdge : kSmallestAngle)) return false;
  }
  return row.size() == 3 || row.size() == kPerRow;
}

void read_box(TextFile& file, Contents& contents) {
  const std::size_t atoms = contents.positions.size();
  Fields fields;
  std::vector<double> row;
  std::size_t values = 0;
  while (file.next_filled()) {
    split_fortran_row(file.line(), kWidth, fields);
    row.clear();
    for (const std::string_view field : fields) row.push_back(file.real(field, "a velocity or the box"));
    values += row.size();
  }
  const std::size_t velocities = values - row.size();
  const bool box_is_due = velocities == 0 || velocities == 3 * atoms;
  if (values == 0 || (values == 3 * atoms && !(box_is_due && could_be_box(row)))) return;
  const auto fail = [&] {
    file.fail(
        "the {} numbers after the positions of {} atoms are neither velocities nor a box: the file is truncated, or "
        "the count is wrong",
        values, atoms);
  };
  if (!box_is_due || row.size() < 3) fail();
  if (row[0] == 0 && row[1] == 0 && row[2] == 0) return;
  contents.read_cell([&] {
    if (!could_be_box(row)) fail();
    return file.cell({row[0], row[1], row[2]}, row.size() == 3 ? Vec3{90, 90, 90} : Vec3{row[3], row[4], row[5]});
  });
}

Contents read_inpcrd(TextFile& file, const ReadOptions&) {
  file.expect("its title");
  file.expect("its number of atoms");
  const Fields header = split(file.line());
  const std::size_t atoms = file.atom_count(header.empty() ? "" : header[0]);
  Contents contents;
  contents.positions = read_positions(file, atoms);
  read_box(file, contents);
  return contents;
}

}  // namespace

const Format kInpcrd{"Amber coordinates", ".inpcrd .rst7 .rst .restrt", "its prmtop file", is_inpcrd,
                     one_frame<read_inpcrd>};

}  // namespace farsim::io
