#pragma once

#include "io/lammps_style.hpp"

namespace farsim::io {

/// Finds the charges in an Atoms section of style hybrid. A row is id, type and position, then the columns of each
/// sub-style, and perhaps image flags. write_data does not name the sub-styles, so the values may have to show them.
class HybridCharges {
 public:
  static constexpr std::size_t kPosition = 2;

  /// `comment` is what follows "Atoms".
  HybridCharges(const TextFile& file, std::string_view comment);

  void add(const Fields& row);
  /// Throws unless all the sub-styles that fit have their charge in one column. Warns of point dipoles.
  void finish(Contents& contents);

 private:
  bool fits(std::string_view layout, std::size_t columns) const;

  const TextFile& file_;
  std::string start_;
  /// A letter for each column after the position, if the comment names the sub-styles.
  std::optional<std::string> named_layout_;
  std::vector<std::vector<double>> columns_;
};

}  // namespace farsim::io
