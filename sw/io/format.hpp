#pragma once

#include <functional>
#include <span>

#include "config/system_config.hpp"
#include "io/exclusions.hpp"
#include "io/text_file.hpp"

namespace farsim::io {

/// What it means that a file gives no cell.
struct NoCell {
  /// Where two files disagree, the later kind holds. After `missing` and `faulty`, system.cell must settle it.
  enum class Kind { unstated, missing, vacuum, faulty };
  Kind kind = Kind::unstated;
  std::string message{};
};

/// What one file holds, in Å and e. A list that the file lacks is empty.
struct Contents {
  std::vector<double> charges;
  std::vector<double> c6;  ///< In kcal Å⁶/mol, and only for ReadOptions::dispersion.
  std::vector<double> radii;
  std::vector<Vec3> positions;
  Topology topology;
  std::optional<Cell> cell;
  NoCell no_cell;
  std::vector<std::string> warnings;

  /// `why` follows the file's name, as in "has no box line".
  void note_missing_cell(const TextFile& file, std::string_view why);
  /// Keeps an InputError from `read` for later, since system.cell may take the place of a faulty cell.
  void read_cell(const std::function<std::optional<Cell>()>& read);
};

struct ReadOptions {
  std::optional<AtomStyle> atom_style;
  /// The path of the file that another includes by this name, if there is one.
  std::function<std::optional<std::string>(const std::string& name, const std::string& includer)> find_include;
  /// Another file has the charges, so this one need have none.
  bool positions_only = false;
  Exclusions exclusions = Exclusions::bonded;
  /// C6 is wanted. Otherwise no fault in it matters.
  bool dispersion = false;
};

/// Reads on to the frame with this number, which must lie past the last one read. Throws MissingFrame.
using FrameReader = std::function<Contents(int frame)>;

/// A file format. To add one, define it in a file of its own and list it in format.cpp.
struct Format {
  std::string_view name;
  /// In lower case, with spaces between.
  std::string_view extensions;
  /// What to tell the user who gives such a file alone, if it lacks charges or positions.
  std::string_view partner;
  bool (*recognizes)(std::string_view start_of_file);
  /// Both arguments must outlive the reader.
  FrameReader (*open)(TextFile& file, const ReadOptions& options);
};

extern const Format kPsf, kPrmtop, kPdb, kPqr, kLammpsData, kGromacsTop, kGro, kInpcrd, kCharmmCrd, kXyz, kDcd;

std::span<const Format* const> formats();

/// By content; the file's name settles only what the content leaves open. Throws InputError if nothing fits.
const Format& format_of(const TextFile& file);

/// Refuses a bond from an atom to itself. Atoms count from 0.
AtomPair bond_between(const TextFile& file, std::int64_t a, std::int64_t b);

/// Says that system.frame asks for more frames than the file has.
[[noreturn]] void fail_for_missing_frame(const TextFile& file, int wanted, int present);

/// Format::open for a file that has one frame.
template <Contents (*Read)(TextFile&, const ReadOptions&)>
FrameReader one_frame(TextFile& file, const ReadOptions& options) {
  return [&](int frame) {
    if (frame > 0) fail_for_missing_frame(file, frame, 1);
    return Read(file, options);
  };
}

}  // namespace farsim::io
