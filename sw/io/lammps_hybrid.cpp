#include "io/lammps_hybrid.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/errors.hpp"
#include "io/lammps_style.hpp"

namespace farsim::io {
namespace {

constexpr std::size_t kFirstColumn = 5;

/// The columns of the sub-styles: m a molecule, q the charge, x, y and z a dipole, r a mass or density, and other
/// letters a size or a flag. A column that two sub-styles share stands once.
const std::map<std::string_view, std::string_view> kSubStyles{
    {"atomic", ""},     {"angle", "m"},   {"bond", "m"},       {"molecular", "m"}, {"charge", "q"}, {"full", "mq"},
    {"dipole", "qxyz"}, {"sphere", "dr"}, {"ellipsoid", "er"}, {"body", "br"},     {"line", "mlr"}, {"tri", "mtr"}};

std::string joined_layout(std::string layout, std::string_view sub_style) {
  for (const char column : kSubStyles.at(sub_style)) {
    if (layout.find(column) == std::string::npos) layout += column;
  }
  return layout;
}

/// Of any two or three sub-styles, with sphere standing for all that have a size and a density.
std::set<std::string> likely_layouts() {
  const Fields names = split("molecular charge full dipole sphere");
  std::set<std::string> layouts;
  for (const std::string_view a : names) {
    for (const std::string_view b : names) {
      for (const std::string_view c : names) layouts.insert(joined_layout(joined_layout(joined_layout("", a), b), c));
    }
  }
  // Nobody needs hybrid for these, and they would fit almost any values.
  layouts.erase("qxyz");
  layouts.erase("m");
  return layouts;
}

bool is_whole(double value) { return value == std::floor(value); }

bool suits(char column, double value) {
  if (column == 'm') return value >= 0 && is_whole(value);
  if (column == 'r') return value > 0;
  return value >= 0 || contains("qxyz", {&column, 1});
}

}  // namespace

HybridCharges::HybridCharges(const TextFile& file, std::string_view comment) : file_(file), start_(file.place()) {
  Fields names = split(comment);
  std::erase(names, "hybrid");
  if (names.empty() || !std::ranges::all_of(names, [](std::string_view name) { return kSubStyles.contains(name); }))
    return;
  named_layout_.emplace();
  for (const std::string_view name : names) named_layout_ = joined_layout(*named_layout_, name);
}

void HybridCharges::add(const Fields& row) {
  if (columns_.empty()) columns_.resize(std::max(row.size(), kFirstColumn) - kFirstColumn);
  if (columns_.empty()) file_.fail("style hybrid has no charges without a column after the position");
  check_columns(file_, row, kFirstColumn + columns_.size());
  for (std::size_t i = 0; i < columns_.size(); ++i)
    columns_[i].push_back(file_.real(row[kFirstColumn + i], "a value after the position"));
}

bool HybridCharges::fits(std::string_view layout, std::size_t columns) const {
  if (layout.size() != columns) return false;
  for (std::size_t i = 0; i < columns; ++i) {
    if (!std::ranges::all_of(columns_[i], [&](double value) { return suits(layout[i], value); })) return false;
  }
  return true;
}

void HybridCharges::finish(Contents& contents) {
  if (columns_.empty()) return;
  const std::size_t all = columns_.size();
  const bool may_have_flags =
      all > kImageFlags && std::all_of(columns_.end() - kImageFlags, columns_.end(),
                                       [](const auto& column) { return std::ranges::all_of(column, is_whole); });
  const bool has_flags = may_have_flags && !(named_layout_ && named_layout_->size() == all);
  std::set<std::size_t> charge_columns;
  bool has_dipoles = false;
  for (const std::string& layout : named_layout_ ? std::set{*named_layout_} : likely_layouts()) {
    if (!fits(layout, has_flags ? all - kImageFlags : all)) continue;
    charge_columns.insert(layout.find('q'));
    has_dipoles = has_dipoles || contains(layout, "x");
  }
  if (charge_columns.size() != 1) {
    throw InputError(
        fmt::format("{}: the columns of style hybrid {}: name its sub-styles in the order of atom_style, "
                    "as in \"Atoms # hybrid sphere charge\"",
                    start_, named_layout_ ? "do not fit the comment after Atoms" : "do not show which is the charge"));
  }
  if (charge_columns.contains(std::string::npos))
    throw InputError(start_ + ": this style hybrid has no charges: none of its sub-styles is charge or full");
  contents.charges = std::move(columns_[*charge_columns.begin()]);
  if (has_dipoles) contents.warnings.push_back(start_ + ": farsim reads the charges, and leaves out the point dipoles");
}

}  // namespace farsim::io
