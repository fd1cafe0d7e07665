// CHARMM's coordinate file in card format, standard or EXT: title lines, the count, and an atom a line.

#include "io/format.hpp"

namespace farsim::io {
namespace {

/// What CHARMM writes for a position that it does not know.
constexpr double kUndefined = 9999;

bool is_title_or_blank(std::string_view line) { return trimmed(line).empty() || trimmed(line).starts_with('*'); }

/// An atom starts with its number and its residue's, which no other format with a count has.
bool is_crd(std::string_view start) {
  std::string_view line = take_line(start);
  while (is_title_or_blank(line) && !start.empty()) line = take_line(start);
  const Fields count = split(line);
  Fields atom;
  split_touching(take_line(start), atom);
  return !count.empty() && to_integer(count[0]) && (count.size() == 1 || lower_case(count[1]) == "ext") &&
         find_coordinates(atom) == 4 && to_integer(atom[0]) && to_integer(atom[1]);
}

Vec3 read_position(const TextFile& file, bool extended, Fields& fields) {
  fields.clear();
  if (append_columns(file.line(), extended ? 40 : 20, extended ? 20 : 10, 3, fields) && find_coordinates(fields) == 0)
    return file.vector(fields, 0, "a coordinate");
  split_touching(file.line(), fields);
  const std::optional<std::size_t> x = find_coordinates(fields);
  if (!x) file.fail("an atom must have three finite coordinates after its name, not {}", quoted_text(file.line()));
  return file.vector(fields, *x, "a coordinate");
}

Contents read_crd(TextFile& file, const ReadOptions&) {
  do {
    file.expect("its number of atoms");
  } while (is_title_or_blank(file.line()));
  Fields fields = split(file.line());
  const bool extended = contains(lower_case(file.line()), "ext");
  // A count of 0 stands for all the lines that follow.
  const std::size_t count = to_integer(fields[0]) == 0 ? 0 : file.atom_count(fields[0]);
  Contents contents;
  while (file.next_filled()) {
    if (count > 0 && contents.positions.size() == count) file.fail("the file has more lines than its {} atoms", count);
    contents.positions.push_back(read_position(file, extended, fields));
    file.check_growing_atom_count(contents.positions.size());
    if (contents.positions.back() == Vec3{kUndefined, kUndefined, kUndefined})
      file.fail("the atom is at 9999, CHARMM's mark for an unknown position: build it first");
  }
  if (contents.positions.size() < count) file.expect_atom(contents.positions.size(), count);
  if (contents.positions.empty()) file.fail("the file has no atoms");
  contents.note_missing_cell(file, "has no cell, like all CHARMM coordinate files");
  return contents;
}

}  // namespace

const Format kCharmmCrd{"CHARMM coordinates", ".crd .cor", "its PSF file", is_crd, one_frame<read_crd>};

}  // namespace farsim::io
