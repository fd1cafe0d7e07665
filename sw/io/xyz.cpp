// Extended XYZ, after the specification of libAtoms/extxyz. Plain XYZ gives positions alone.

#include <algorithm>

#include "core/limits.hpp"
#include "io/format.hpp"
#include "io/xyz_header.hpp"

namespace farsim::io {
namespace {

using Header = std::map<std::string, std::string>;

bool is_xyz(std::string_view start) {
  if (!to_integer(trimmed(take_line(start)))) return false;
  const std::string_view comment = take_line(start);
  // A lone number on the second line is the atom count of a gro or inpcrd file whose title is a number.
  const Fields atom = split(take_line(start));
  return contains(comment, "=") || !to_integer(trimmed(comment)) || (atom.size() == 4 && !is_decimal(atom[0]));
}

struct Columns {
  std::size_t position = 1;
  std::optional<std::size_t> charge;
  std::optional<std::size_t> c6;
  /// 0 if the file does not say.
  std::size_t count = 0;
};

Columns read_columns(const TextFile& file, const Header& header, const ReadOptions& options) {
  Columns columns;
  if (!header.contains("properties")) return columns;
  std::map<std::string, std::pair<std::size_t, std::int64_t>> places;
  for (std::string_view rest = header.at("properties"); !rest.empty();) {
    const std::string name = lower_case(before(rest, ':'));
    rest = after(after(rest, ':'), ':');
    const std::int64_t width = file.integer(before(rest, ':'), "the columns of a property", 1, kMaxLineBytes);
    if (!places.insert({name, {columns.count, width}}).second) file.fail("Properties has {} twice", quoted_text(name));
    columns.count += width;
    rest = after(rest, ':');
  }
  const auto position = places.find(places.contains("pos") ? "pos" : "positions");
  if (position == places.end() || position->second.second != 3) file.fail("Properties must hold pos:R:3");
  columns.position = position->second.first;
  const auto find = [&](const char* name, std::optional<std::size_t>& column) {
    if (!places.contains(name)) return;
    if (places[name].second != 1) file.fail("in Properties, {} must have one column", name);
    column = places[name].first;
  };
  // A calculator's result comes last, and so wins over the initial guess.
  for (const char* name : {"initial_charges", "charges", "charge"}) find(name, columns.charge);
  if (options.dispersion) find("c6", columns.c6);
  return columns;
}

/// Commas and brackets part the items of a list too.
std::string with_blanks_between_items(std::string value) {
  std::replace_if(
      value.begin(), value.end(),
      [](char c) {
        return contains(",[]{}", {&c, 1});
      },
      ' ');
  return value;
}

int periodic_axes(const TextFile& file, const Header& header) {
  if (!header.contains("pbc")) return header.contains("lattice") || header.contains("cell") ? 3 : 0;
  const std::string items = with_blanks_between_items(header.at("pbc"));
  const Fields flags = split(items);
  int periodic = 0;
  for (const std::string_view flag : flags) {
    const std::string word = lower_case(flag);
    const bool yes = word == "t" || word == "true" || word == "1";
    if (!yes && word != "f" && word != "false" && word != "0") file.fail("pbc holds {}, not T or F", quoted_text(flag));
    periodic += yes ? 1 : 0;
  }
  if (flags.size() != 1 && flags.size() != 3) file.fail("pbc must be three of T and F, in quotes");
  return flags.size() == 1 ? 3 * periodic : periodic;
}

Cell read_lattice(const TextFile& file, const std::string& value) {
  const std::string items = with_blanks_between_items(value);
  Fields numbers = split(items);
  if (numbers.size() == 3) numbers = {numbers[0], "0", "0", "0", numbers[1], "0", "0", "0", numbers[2]};
  if (numbers.size() != 9) file.fail("Lattice must be nine numbers, with decimal points, in straight double quotes");
  std::array<Vec3, 3> edges;
  for (int axis : kAxes) edges[axis] = file.vector(numbers, 3 * axis, "an entry of Lattice");
  return file.cell(edges);
}

void read_cell(const TextFile& file, const Header& header, Contents& contents) {
  const int periodic = periodic_axes(file, header);
  if (periodic == 0) return;
  if (periodic < 3) {
    contents.note_missing_cell(file, "is periodic along some axes only, and farsim needs all three or none");
  } else if (!header.contains("lattice")) {
    contents.note_missing_cell(file, "is periodic, but has no Lattice");
  } else {
    contents.read_cell([&] { return read_lattice(file, header.at("lattice")); });
  }
}

Contents read_frame(TextFile& file, std::size_t atoms, const ReadOptions& options) {
  const Header header = xyz_header(file.line());
  if (!header.contains("lattice") && contains(file.line(), "Lattice=")) {
    file.fail("a stray quote, bracket or character hides Lattice: write key=\"value\" pairs with spaces between");
  }
  const Columns columns = read_columns(file, header, options);
  Contents contents;
  read_cell(file, header, contents);
  Fields fields;
  for (std::size_t atom = 0; atom < atoms; ++atom) {
    file.expect_atom(atom, atoms);
    split(file.line(), fields);
    if (columns.count > 0 && fields.size() != columns.count) {
      file.fail("Properties names {} columns, but atom {} of {} has {}: {}", columns.count, atom + 1, atoms,
                fields.size(), quoted_text(file.line()));
    }
    contents.positions.push_back(file.vector(fields, columns.position, "a coordinate"));
    if (columns.charge) contents.charges.push_back(file.real(fields[*columns.charge], "a charge"));
    if (columns.c6) contents.c6.push_back(file.real(fields[*columns.c6], "a C6"));
  }
  if (!file.next_filled()) return contents;
  if (!to_integer(trimmed(file.line()))) {
    file.fail("the frame has more lines than its {} atoms: correct the count on its first line", atoms);
  }
  file.put_back();
  return contents;
}

FrameReader open_xyz(TextFile& file, const ReadOptions& options) {
  return [&file, &options, next = 0](int frame) mutable {
    while (true) {
      if (!file.next_filled()) fail_for_missing_frame(file, frame, next);
      const std::size_t atoms = file.atom_count(trimmed(file.line()));
      file.expect("the frame's comment line");
      if (next++ == frame) return read_frame(file, atoms, options);
      for (std::size_t atom = 0; atom < atoms; ++atom) file.expect_atom(atom, atoms);
    }
  };
}

}  // namespace

const Format kXyz{"extended XYZ", ".xyz .extxyz",
                  "its topology (or name a column charge, charges or initial_charges in Properties)", is_xyz, open_xyz};

}  // namespace farsim::io
