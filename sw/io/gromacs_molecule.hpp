#pragma once

#include "io/exclusions.hpp"

namespace farsim::io {

/// A [ moleculetype ]. Its virtual sites are atoms like any other: grompp gives them no exclusions of their own.
struct GromacsMolecule {
  /// grompp excludes the atoms that are at most this many bonds apart.
  std::int64_t nrexcl = 2;
  std::vector<double> charges;
  std::vector<double> c6;  ///< As Contents::c6.
  std::vector<bool> is_shell;
  Topology topology;

  /// Lists the pairs of shells that nrexcl reaches and whose cores are 1-2 or 1-3, and drops repeated exclusions.
  void complete_exclusions();
  /// Whether farsim excludes two charges that a small nrexcl lets interact.
  bool excludes_more_than_grompp() const;
};

}  // namespace farsim::io
