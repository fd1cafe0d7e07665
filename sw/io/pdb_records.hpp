#pragma once

// The records that PDB and PQR files share.

#include "io/format.hpp"

namespace farsim::io {

/// The first ATOM or HETATM record in the text; empty if there is none.
std::string_view first_atom_record(std::string_view text);

/// Whether the first atom has a charge and a radius after its position, where PDB has an occupancy and a B factor.
bool looks_like_pqr(std::string_view text);

struct RecordRules {
  /// Whether a CRYST1 record counts only if its space group is P 1.
  bool only_simulation_cells;
  /// Whether END ends a model, as in VMD's trajectories. APBS reads past it, so that files can be joined.
  bool end_ends_model;
};

/// The atoms and the cell of one model after another.
class ModelReader {
 public:
  ModelReader(TextFile& file, const RecordRules& rules);

  /// `read_atom` appends the current line's atom.
  Contents read(int model, const std::function<void(Contents&)>& read_atom);

 private:
  void read_cryst1();
  bool ends_model(std::string_view line) const;

  TextFile& file_;
  RecordRules rules_;
  int current_ = 0;
  /// Whether a CRYST1 record stands before the first atom.
  bool cells_lead_ = false;
  /// The latest CRYST1 record, as a model without atoms.
  Contents cryst1_;
};

}  // namespace farsim::io
