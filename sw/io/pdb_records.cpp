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

bool has_three_decimals_in_a_row(std::string_view line) {
  Fields fields;
  split_touching(line, fields);
  return std::search_n(fields.begin(), fields.end(), 3, true,
                       [](std::string_view field, bool) { return is_decimal(field); }) != fields.end();
}

/// Other records are skipped and nothing counts the atoms, so an atom or a cell with a damaged name would vanish.
void refuse_damaged_record(const TextFile& file) {
  constexpr std::string_view kMayHoldNumbers =
      "anisou author compnd expdta header jrnl keywds mtrix origx remark scale sigatm siguij source ter title tvect "
      "user";
  const std::string_view line = trimmed(file.line());
  const std::string name = lower_case(line.substr(0, line.find_first_of(" \t")));
  if (name.starts_with('#') || name.starts_with("remark")) return;
  const bool is_known = is_among(name.substr(0, name.find_first_of("0123456789")), kMayHoldNumbers);
  if (contains(name, "atom") || contains(name, "hetatm") || (!is_known && has_three_decimals_in_a_row(line))) {
    file.fail("an atom's line must start with ATOM or HETATM, and a cell's with CRYST1, not {}", quoted_text(line));
  }
}

/// None for what stands for "no cell": the 1 Å cube, and lengths that are zero or blank.
std::optional<Cell> cell_of_cryst1(const TextFile& file, bool only_simulation_cells) {
  constexpr std::size_t kLengths = 6, kAngles = 33, kSpaceGroup = 54;
  const std::string_view line = trimmed(file.line());
  if (trimmed(line.substr(kLengths, kAngles - kLengths)).empty()) return std::nullopt;
  Fields fields;
  if (append_columns(line, kLengths, 9, 3, fields) && append_columns(line, kAngles, 7, 3, fields)) {
    for (const std::string_view word : split(line.substr(kSpaceGroup, 12))) fields.push_back(word);
  } else {
    split_touching(line.substr(kLengths), fields);
  }
  const Vec3 lengths = file.vector(fields, 0, "a length of the cell");
  if (lengths == Vec3{1, 1, 1} || lengths == Vec3{}) return std::nullopt;
  const Vec3 angles = file.vector(fields, 3, "an angle of the cell");
  const bool p1 = fields.size() == 6 || fields[6] == "P1" ||
                  (fields[6] == "P" && fields.size() > 7 && fields[7] == "1" && fields.size() <= 9);
  if (only_simulation_cells && !p1) return std::nullopt;
  return file.cell(lengths, angles);
}

void copy_cell(const Contents& from, Contents& to) {
  to.cell = from.cell;
  to.no_cell = from.no_cell;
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

ModelReader::ModelReader(TextFile& file, const RecordRules& rules) : file_(file), rules_(rules) {
  cryst1_.note_missing_cell(file, "has no CRYST1 record");
}

void ModelReader::read_cryst1() {
  cryst1_.note_missing_cell(file_, "has only a placeholder in its CRYST1 record");
  cryst1_.read_cell([&] { return cell_of_cryst1(file_, rules_.only_simulation_cells); });
}

bool ModelReader::ends_model(std::string_view line) const {
  return line.starts_with("ENDMDL") || line.starts_with("MODEL") ||
         (rules_.end_ends_model && before(line, ' ') == "END");
}

Contents ModelReader::read(int model, const std::function<void(Contents&)>& read_atom) {
  Contents contents;
  bool in_model = false;
  while (file_.next()) {
    const std::string_view line = trimmed(file_.line());
    if (is_atom_record(line)) {
      in_model = true;
      if (current_ != model) continue;
      if (contents.positions.empty()) copy_cell(cryst1_, contents);
      read_atom(contents);
      file_.check_growing_atom_count(contents.positions.size());
    } else if (line.starts_with("CRYST1")) {
      read_cryst1();
      cells_lead_ = cells_lead_ || (current_ == 0 && !in_model);
    } else if (in_model && ends_model(line)) {
      if (current_ == model) break;
      ++current_;
      in_model = false;
    } else if (!line.empty()) {
      refuse_damaged_record(file_);
    }
  }
  if (in_model) ++current_;
  if (current_ == 0) file_.fail("the file has no atoms: it holds no ATOM or HETATM record");
  if (contents.positions.empty()) fail_for_missing_frame(file_, model, current_);
  // With no ENDMDL, the latest CRYST1 may be the next model's.
  if (!(cells_lead_ && trimmed(file_.line()).starts_with("MODEL"))) copy_cell(cryst1_, contents);
  return contents;
}

}  // namespace farsim::io
