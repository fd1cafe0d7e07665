// GROMACS's gro file: for each frame a title, the count, an atom a line in fixed columns, and the box, all in nm.

#include <algorithm>

#include "io/format.hpp"

namespace farsim::io {
namespace {

constexpr double kAngstromsPerNm = 10;
/// Residue number and name, atom name and number: five columns each.
constexpr std::size_t kNameColumns = 20;

/// Finds x, y and z. The distance between the first two decimal points gives their width, as it does in GROMACS.
bool find_position(std::string_view line, Fields& fields) {
  const std::size_t first_point = line.find('.', kNameColumns);
  const std::size_t second_point =
      first_point == std::string_view::npos ? first_point : line.find('.', first_point + 1);
  fields.clear();
  if (second_point != std::string_view::npos && line.find('.') == first_point &&
      append_columns(line, kNameColumns, second_point - first_point, 3, fields) &&
      std::all_of(fields.begin(), fields.end(), [&](auto field) { return decimals(field) == decimals(fields[0]); })) {
    return true;
  }
  // An editor has turned spaces into tabs, or has moved the columns.
  split_touching(line, fields);
  const auto x = std::find_if(fields.begin(), fields.end(), is_decimal);
  if (x == fields.begin() || (fields.end() - x != 3 && fields.end() - x != 6)) return false;
  fields.erase(fields.begin(), x);
  return decimals(fields[0]) == decimals(fields[1]) && decimals(fields[0]) == decimals(fields[2]);
}

bool is_gro(std::string_view start) {
  const bool could_be_xyz = to_integer(trimmed(take_line(start))).has_value();
  if (!to_integer(trimmed(take_line(start)))) return false;
  const std::string_view atom = trimmed(take_line(start));
  Fields fields;
  const bool starts_with_residue = !atom.empty() && atom[0] >= '0' && atom[0] <= '9';
  const Fields words = split(atom);
  const bool looks_like_xyz = could_be_xyz && words.size() > 1 && is_decimal(words[1]);
  return starts_with_residue && find_position(atom, fields) && !looks_like_xyz;
}

/// The line is v1(x) v2(y) v3(z), then perhaps v1(y) v1(z) v2(x) v2(z) v3(x) v3(y).
std::optional<Cell> read_box(const TextFile& file, const Fields& fields) {
  std::array<double, 9> v{};
  for (std::size_t i = 0; i < fields.size(); ++i) v[i] = kAngstromsPerNm * file.real(fields[i], "an entry of the box");
  if (v == std::array<double, 9>{}) return std::nullopt;
  return file.cell({Vec3{v[0], v[3], v[4]}, Vec3{v[5], v[1], v[6]}, Vec3{v[7], v[8], v[2]}});
}

Contents read_frame(TextFile& file, std::size_t atoms) {
  Contents contents;
  Fields fields;
  for (std::size_t atom = 0; atom < atoms; ++atom) {
    file.expect_atom(atom, atoms);
    if (!find_position(file.line(), fields)) {
      file.fail(
          "atom {} of {} must have three finite coordinates with decimal points from column 21, but the line is {}",
          atom + 1, atoms, quoted_text(file.line()));
    }
    contents.positions.push_back(kAngstromsPerNm * file.vector(fields, 0, "a coordinate"));
  }
  if (!file.next_filled()) file.fail("the file ends before its box line: it is truncated");
  split_touching(file.line(), fields);
  if (fields.size() != 3 && fields.size() != 9) {
    file.fail(
        "after {} atoms the box must follow, as 3 or 9 numbers, not {}: the file is truncated, or the count is wrong",
        atoms, quoted_text(file.line()));
  }
  contents.note_missing_cell(file, "has a box of zeros");
  contents.read_cell([&] { return read_box(file, fields); });
  return contents;
}

FrameReader open_gro(TextFile& file, const ReadOptions&) {
  return [&file, next = 0](int frame) mutable {
    while (true) {
      if (!file.next() || !file.next_filled()) {
        if (next == 0) file.fail("the file ends before its number of atoms: it is truncated");
        fail_for_missing_frame(file, frame, next);
      }
      Contents contents = read_frame(file, file.atom_count(trimmed(file.line())));
      if (next++ == frame) return contents;
    }
  };
}

}  // namespace

const Format kGro{"GROMACS gro", ".gro", "its top file", is_gro, open_gro};

}  // namespace farsim::io
