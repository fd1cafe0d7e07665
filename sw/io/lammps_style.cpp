#include "io/lammps_style.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace farsim::io {
namespace {

constexpr std::string_view kUnchargedStyles =
    "atomic angle bond molecular sphere ellipsoid line tri body peri dpd edpd mdpd tdpd sph meso smd spin template bpm "
    "mesont oxdna rheo";
constexpr std::string_view kUnsupportedStyles = "dipole electron wavepacket dielectric amoeba";

/// None if the comment is not the name of a style.
std::optional<AtomStyle> hinted_style(const TextFile& file, std::string_view hint) {
  const std::string_view name = before(hint, '/');  // An accelerator's suffix, as in full/kk.
  if (name == "full") return AtomStyle::full;
  if (name == "charge") return AtomStyle::charge;
  if (is_among(name, kUnchargedStyles)) {
    file.fail("atom style {} has no charges: farsim reads the styles full, charge and hybrid", name);
  }
  if (is_among(name, kUnsupportedStyles)) {
    file.fail("atom style {} is not supported: farsim reads the styles full, charge and hybrid", name);
  }
  return std::nullopt;
}

/// The columns of the row, less those that look like image flags. No style has fewer than five.
std::size_t columns_before_flags(const Fields& row) {
  const bool has_flags = row.size() >= 5 + kImageFlags && std::all_of(row.end() - kImageFlags, row.end(), to_integer);
  return has_flags ? row.size() - kImageFlags : row.size();
}

AtomStyle style_by_columns(const TextFile& file, const Fields& row, bool has_bonds) {
  const std::size_t columns = columns_before_flags(row);
  if (columns == 7) return AtomStyle::full;
  if (columns == 6 && !has_bonds) return AtomStyle::charge;
  if (columns == 5 || columns == 6) {
    file.fail(
        "Atoms has the {} columns of style {}, which has no charges: farsim reads the styles full, charge and hybrid",
        row.size(), columns == 5 ? "atomic" : "molecular");
  }
  file.fail("Atoms has {} columns, so its style is neither full (7, or 10 with image flags) nor charge (6 or 9)",
            row.size());
}

/// The styles that have further values after the position.
constexpr std::string_view kOpenEndedStyles = "hybrid spin tdpd dipole dielectric";

/// None if the comment is not the name of a style.
std::optional<std::size_t> hinted_position(const TextFile& file, std::string_view name) {
  if (is_among(name, "atomic hybrid spin tdpd oxdna")) return 2;
  if (is_among(name, "charge angle bond molecular dpd mdpd dipole")) return 3;
  if (is_among(name, "full sphere ellipsoid body peri edpd amoeba dielectric rheo")) return 4;
  if (is_among(name, "line tri sph meso template electron bpm")) return 5;
  if (is_among(name, kUnchargedStyles) || is_among(name, kUnsupportedStyles))
    file.fail("atom style {} is not supported: write the positions in another, such as atomic", name);
  return std::nullopt;
}

}  // namespace

void check_columns(const TextFile& file, const Fields& row, std::size_t columns) {
  if (row.size() == columns) return;
  file.fail("the line has {} columns, but the first atom has {}: it is truncated or damaged", row.size(), columns);
}

StyleFinder::StyleFinder(const TextFile& file, AtomsContext context, const Fields& first_row)
    : file_(file), context_(std::move(context)), start_(file.place()), columns_(first_row.size()) {
  const std::optional<AtomStyle> stated = context_.chosen ? context_.chosen : hinted_style(file, context_.hint);

  style_ = stated ? *stated : style_by_columns(file, first_row, context_.has_bonds);
  if (!stated) rivals_ = style_ == AtomStyle::full ? Fields{"sphere"} : Fields{"molecular", "dpd"};
  const std::size_t needed = charge_column() + 4;
  if (columns_ != needed && columns_ != needed + kImageFlags) {
    file.fail("style {}, which {} names, has {} columns, or {} with image flags, but Atoms has {}", name(),
              context_.chosen ? "system.atom_style" : "the comment after Atoms", needed, needed + kImageFlags,
              columns_);
  }
}

void StyleFinder::check(const Fields& row) {
  check_columns(file_, row, columns_);
  drop_rivals_that_do_not_fit(row);
  const std::string_view type = row[type_column()];
  if (!is_type(type)) {
    if (!rivals_.empty()) {
      file_.fail("Atoms fits style {}, which has no charges: farsim reads the styles full, charge and hybrid",
                 rivals_[0]);
    }
    file_.fail("Atoms is not of style {}: column {} must be one of the {} atom types, not {}", name(), charge_column(),
               context_.atom_types, quoted_text(type));
  }
  for (std::size_t flag = charge_column() + 4; flag < row.size(); ++flag) {
    if (to_integer(row[flag])) continue;
    file_.fail("Atoms is not of style {}: column {} must be an image flag, not {}", name(), flag + 1,
               quoted_text(row[flag]));
  }
}

void StyleFinder::finish() const {
  if (rivals_.empty()) return;
  throw InputError(
      fmt::format("{0}: Atoms fits both style {1} and style {2}, which has no charges. If it is {1}, set "
                  "system.atom_style = \"{1}\"",
                  start_, name(), rivals_[0]));
}

bool StyleFinder::is_type(std::string_view field) const {
  if (const std::optional<std::int64_t> type = to_integer(field)) return *type >= 1 && *type <= context_.atom_types;
  return context_.has_type_labels && !to_real(field);
}

void StyleFinder::drop_rivals_that_do_not_fit(const Fields& row) {
  constexpr double kHighestIonCharge = 8;
  std::erase_if(rivals_, [&](std::string_view rival) {
    // Id, molecule, type.
    if (rival == "molecular") return !(to_integer(row[1]) && is_type(row[2]));
    // Id, type, a temperature.
    if (rival == "dpd") return !(is_type(row[1]) && to_real(row[2]) > kHighestIonCharge);
    // Id, type, a size, a density; as also in ellipsoid, body and peri.
    return context_.has_bonds || !(is_type(row[1]) && to_real(row[2]) >= 0 && to_real(row[3]) > 0);
  });
}

PositionFinder::PositionFinder(const TextFile& file, const AtomsContext& context, const Fields& first_row)
    : file_(file), start_(file.place()), columns_(first_row.size()) {
  const auto fits = [&](std::size_t x) { return columns_ == x + 3 || columns_ == x + 3 + kImageFlags; };
  // system.atom_style may be meant for the file with the charges alone.
  const std::size_t chosen = context.chosen == AtomStyle::full ? 4 : 3;
  const bool chose_hybrid = context.chosen == AtomStyle::hybrid;
  const std::string_view name = chose_hybrid && context.hint.empty() ? "hybrid" : before(context.hint, '/');
  open_ended_ = is_among(name, kOpenEndedStyles);
  if (context.chosen && !chose_hybrid && !open_ended_ && fits(chosen)) {
    column_ = chosen;
  } else if (const std::optional<std::size_t> hinted = hinted_position(file, name)) {
    column_ = *hinted;
    if (open_ended_ || fits(column_)) return;
    file.fail("style {}, which the comment after Atoms names, has {} columns, or {} with image flags, but Atoms has {}",
              context.hint, column_ + 3, column_ + 3 + kImageFlags, columns_);
  } else {
    const std::size_t columns = columns_before_flags(first_row);
    if (columns < 5 || columns > 7) {
      file.fail("Atoms has {} columns, which do not show where the position is: name the style, as in \"Atoms # tri\"",
                columns_);
    }
    column_ = columns - 3;
    flags_in_doubt_ = columns_ == 8;
  }
}

void PositionFinder::check(const Fields& row) {
  check_columns(file_, row, columns_);
  if (open_ended_) return;
  for (std::size_t flag = column_ + 3; flag < row.size(); ++flag) {
    if (!to_integer(row[flag])) file_.fail("column {} must be an image flag, not {}", flag + 1, quoted_text(row[flag]));
  }
  if (flags_in_doubt_) flags_in_doubt_ = endings_.insert(joined(row, column_ + 3)).second;
}

void PositionFinder::finish() const {
  if (!flags_in_doubt_) return;
  throw InputError(
      fmt::format("{}: the last three columns of Atoms fit both image flags and a position: name the style, as in "
                  "\"Atoms # atomic\"",
                  start_));
}

}  // namespace farsim::io
