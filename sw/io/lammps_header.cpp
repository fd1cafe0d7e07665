#include "io/lammps_header.hpp"

#include <limits>

#include "core/errors.hpp"

namespace farsim::io {
namespace {

/// write_data states the units in the title. Otherwise only the input script knows them.
void check_units(const TextFile& file) {
  const Fields words = split(file.line());
  for (std::size_t i = 0; i + 2 < words.size(); ++i) {
    if (words[i] != "units" || words[i + 1] != "=") continue;
    const std::string_view units = before(words[i + 2], ',');
    if (units != "real" && units != "metal") {
      file.fail("the file is in {} units; farsim needs Å and e, as in the units real and metal", quoted_text(units));
    }
  }
}

/// The three edges, as the header's lines give them a part at a time.
class Edges {
 public:
  /// Returns false if the keyword is not of the box.
  bool read(const TextFile& file, const Fields& fields, std::string_view keyword, std::size_t numbers) {
    constexpr std::array<std::string_view, 3> kBounds{"xlo xhi", "ylo yhi", "zlo zhi"},
        kVectors{"avec", "bvec", "cvec"};
    for (int axis : kAxes) {
      if (keyword == kBounds[axis] && numbers == 2) {
        edges_[axis][axis] = file.real(fields[1], "a bound") - file.real(fields[0], "a bound");
        if (!(edges_[axis][axis] > 0)) fault_ = file.at_place("the upper bound of the box must lie above the lower");
      } else if (keyword == kVectors[axis] && numbers == 3) {
        edges_[axis] = file.vector(fields, 0, "an edge");
      } else {
        continue;
      }
      given_[axis] = true;
      return true;
    }
    if (keyword != "xy xz yz" || numbers != 3) return keyword == "abc origin";
    const Vec3 tilts = file.vector(fields, 0, "a tilt");
    edges_[1][0] = tilts[0];
    edges_[2][0] = tilts[1];
    edges_[2][1] = tilts[2];
    return true;
  }

  std::optional<Cell> cell(const TextFile& file) const {
    if (!fault_.empty()) throw InputError(fault_);
    return given_[0] && given_[1] && given_[2] ? std::optional(file.cell(edges_)) : std::nullopt;
  }

 private:
  std::array<Vec3, 3> edges_;
  std::array<bool, 3> given_{};
  std::string fault_;
};

}  // namespace

std::int64_t LammpsHeader::count(std::string_view keyword) const {
  const auto found = counts.find(keyword);
  return found == counts.end() ? 0 : found->second;
}

bool next_lammps_line(TextFile& file, Fields& fields) {
  fields.clear();
  while (fields.empty() && file.next()) split(before(file.line(), '#'), fields);
  return !fields.empty();
}

bool starts_lammps_section(const Fields& fields) {
  return std::isalpha(static_cast<unsigned char>(fields[0][0])) != 0 && lower_case(fields[0]) != "nan";
}

void refuse_molecule_template(const TextFile& file, std::string_view keyword) {
  if (!is_among(keyword, "mass com inertia body fragments Coords Types Charges Diameters")) return;
  file.fail("this is a template for LAMMPS's molecule command, not a data file: give what write_data saves");
}

LammpsHeader read_lammps_header(TextFile& file, Fields& fields, Contents& contents) {
  file.expect("its title");
  check_units(file);
  LammpsHeader header;
  Edges edges;
  while (next_lammps_line(file, fields) && !starts_lammps_section(fields)) {
    std::size_t numbers = 1;
    while (numbers < fields.size() && to_real(fields[numbers])) ++numbers;
    const std::string keyword = joined(fields, numbers);
    if (edges.read(file, fields, keyword, numbers)) continue;
    refuse_molecule_template(file, keyword);
    file.real(fields[0], "a value in the header");
    if (numbers != 1 || keyword.empty() || !to_integer(fields[0]) || contains(keyword, "lo ") ||
        contains(keyword, "xy")) {
      file.fail("expected a count or the finite bounds of the box, not {}", quoted_text(trimmed(file.line())));
    }
    header.counts[keyword] = keyword == "atoms"
                                 ? static_cast<std::int64_t>(file.atom_count(fields[0]))
                                 : file.integer(fields[0], "a count", 0, std::numeric_limits<std::int64_t>::max());
  }
  contents.note_missing_cell(file, "does not give the bounds of its box on all three axes");
  contents.read_cell([&] { return edges.cell(file); });
  return header;
}

}  // namespace farsim::io
