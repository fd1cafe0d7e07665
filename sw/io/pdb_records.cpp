#include "io/pdb_records.hpp"

#include <algorithm>

namespace farsim::io {
namespace {

/// A serial past 99,999 touches the record's name.
bool is_atom_record(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("HETATM")) return true;
  return line.starts_with("ATOM") && (line.size() == 4 || line[4] < 'A');
}

/// Other records are skipped and nothing counts the atoms, so one whose name is damaged would vanish in silence.
void refuse_damaged_atom(const TextFile& file) {
  const std::string_view line = trimmed(file.line());
  const std::string name = lower_case(line.substr(0, line.find_first_of(" \t")));
  for (const std::string_view record : {"atom", "hetatm"}) {
    if (contains(name, record) && !name.starts_with('#') && !name.starts_with("remark")) {
      file.fail("an atom's line must start with ATOM or HETATM, not {}", quoted_text(line));
    }
  }
}

/// None for the cells that stand for "no cell": the 1 Å cube, and zero lengths.
std::optional<Cell> read_cryst1(const TextFile& file, bool only_simulation_cells) {
  constexpr std::size_t kSpaceGroup = 54;
  const std::string_view line = trimmed(file.line());
  Fields fields;
  if (append_columns(line, 6, 9, 3, fields) && append_columns(line, 33, 7, 3, fields)) {
    for (const std::string_view word : split(line.substr(kSpaceGroup, 12))) fields.push_back(word);
  } else {
    split_touching(line.substr(6), fields);
  }
  const Vec3 lengths = file.vector(fields, 0, "a length of the cell");
  const Vec3 angles = file.vector(fields, 3, "an angle of the cell");
  const bool p1 = fields.size() == 6 || fields[6] == "P1" ||
                  (fields[6] == "P" && fields.size() > 7 && fields[7] == "1" && fields.size() <= 9);
  if (lengths == Vec3{1, 1, 1} || lengths == Vec3{} || (only_simulation_cells && !p1)) return std::nullopt;
  return file.cell(lengths, angles);
}

}  // namespace

std::string_view first_atom_record(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (is_atom_record(line)) return line;
  }
  return {};
}

bool looks_like_pqr(std::string_view text) {
  const std::string_view record = first_atom_record(text);
  Fields fields;
  split_touching(record, fields);
  fields.erase(fields.begin(), std::find_if(fields.begin(), fields.end(), is_decimal));
  // PDB gives both two decimals; a charge has more, or a sign.
  return fields.size() >= 5 && is_decimal(fields[3]) && is_decimal(fields[4]) &&
         (decimals(fields[3]) > 2 || fields[3].starts_with('-'));
}

bool has_plain_occupancy(std::string_view record) {
  Fields fields;
  return append_columns(record, 54, 6, 2, fields) && (fields[0] == "1.00" || fields[0] == "0.00") &&
         decimals(fields[1]) == 2;
}

Contents read_model(TextFile& file, int model, const RecordRules& rules) {
  constexpr std::size_t kAtomsBetweenChecks = 1 << 20;
  Contents contents;
  contents.missing_cell = "has no CRYST1 record";
  int current = 0;
  bool in_model = false;
  bool cells_lead = false;  // Whether a CRYST1 record stands before the first atom.
  std::optional<Cell> cell_at_atoms;
  while (file.next()) {
    const std::string_view line = trimmed(file.line());
    if (is_atom_record(line)) {
      in_model = true;
      if (current != model) continue;
      if (contents.positions.empty()) cell_at_atoms = contents.cell;
      rules.read_atom(contents);
      if (contents.positions.size() % kAtomsBetweenChecks == 0) file.check_atom_count(std::ssize(contents.positions));
    } else if (line.starts_with("CRYST1")) {
      contents.cell = read_cryst1(file, rules.only_simulation_cells);
      contents.missing_cell = "has only a placeholder in its CRYST1 record";
      cells_lead = cells_lead || (current == 0 && !in_model);
    } else if (in_model && (line.starts_with("ENDMDL") || line.starts_with("MODEL") ||
                            (rules.end_ends_model && before(line, ' ') == "END"))) {
      // With no ENDMDL, the next model's CRYST1 may have come already.
      if (current == model && cells_lead && line.starts_with("MODEL")) contents.cell = cell_at_atoms;
      if (current++ == model) return contents;
      in_model = false;
    } else if (!line.empty()) {
      refuse_damaged_atom(file);
    }
  }
  if (!contents.positions.empty()) return contents;
  if (current == 0 && !in_model) file.fail("the file has no atoms: it holds no ATOM or HETATM record");
  fail_for_missing_frame(file, model, current + (in_model ? 1 : 0));
}

}  // namespace farsim::io
