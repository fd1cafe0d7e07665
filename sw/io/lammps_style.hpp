#pragma once

#include <set>

#include "io/format.hpp"

namespace farsim::io {

inline constexpr std::size_t kImageFlags = 3;  ///< Columns that may end a row of atoms.

/// What the rest of a LAMMPS data file says about its Atoms section.
struct AtomsContext {
  std::optional<AtomStyle> chosen;  ///< By system.atom_style.
  std::string hint;                 ///< The first word of the comment after "Atoms".
  std::int64_t atom_types = 0;
  bool has_type_labels = false;
  bool has_bonds = false;
};

/// Refuses a row that does not have as many columns as the first.
void check_columns(const TextFile& file, const Fields& row, std::size_t columns);

/// Finds the style of an Atoms section, which only LAMMPS's input script need state. The first row decides where the
/// charge is; every row then tests whether a style without charges, with as many columns, would fit as well.
class StyleFinder {
 public:
  StyleFinder(const TextFile& file, AtomsContext context, const Fields& first_row);

  std::size_t type_column() const { return charge_column() - 1; }
  /// The position follows the charge.
  std::size_t charge_column() const { return style_ == AtomStyle::full ? 3 : 2; }
  /// Throws if the row is not of the style.
  void check(const Fields& row);
  /// Throws if the rows fit two styles.
  void finish() const;

 private:
  bool is_type(std::string_view field) const;
  std::string_view name() const { return style_ == AtomStyle::full ? "full" : "charge"; }
  void drop_rivals_that_do_not_fit(const Fields& row);

  const TextFile& file_;
  AtomsContext context_;
  std::string start_;
  std::size_t columns_;
  AtomStyle style_;

  /// The styles without charges that fit all rows so far.
  std::vector<std::string_view> rivals_;
};

/// Finds the position in an Atoms section whose charges are not wanted. Most styles end in the position and perhaps
/// image flags, so which of them it is does not matter. The others need their name in the comment.
class PositionFinder {
 public:
  PositionFinder(const TextFile& file, const AtomsContext& context, const Fields& first_row);

  std::size_t column() const { return column_; }
  /// Throws if the row does not fit the first.
  void check(const Fields& row);
  /// Throws if the rows fit two places for the position.
  void finish() const;

 private:
  const TextFile& file_;
  std::string start_;
  std::size_t columns_;
  std::size_t column_ = 0;
  bool open_ended_ = false;

  /// Eight columns may end in image flags, or in a position of whole numbers. Flags repeat, and positions do not.
  bool flags_in_doubt_ = false;
  std::set<std::string> endings_;
};

}  // namespace farsim::io
