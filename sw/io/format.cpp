#include "io/format.hpp"

#include <algorithm>
#include <filesystem>

#include "io/missing_frame.hpp"
#include "io/pdb_records.hpp"

namespace farsim::io {
namespace {

const Format* format_by_name(const std::string& path) {
  std::filesystem::path name = lower_case(path);
  if (name.extension() == ".gz") name = name.stem();
  for (const Format* format : formats()) {
    if (is_among(name.extension().string(), format->extensions)) return format;
  }
  return nullptr;
}

}  // namespace

void Contents::note_missing_cell(const TextFile& file, std::string_view why) {
  no_cell = {NoCell::Kind::missing, fmt::format("{} {}", file.path(), why)};
}

void Contents::read_cell(const std::function<std::optional<Cell>()>& read) try {
  cell = read();
} catch (const InputError& error) {
  cell.reset();
  no_cell = {NoCell::Kind::faulty, error.what()};
}

std::span<const Format* const> formats() {
  // Those with the surest signs come first.
  static constexpr std::array kFormats{&kDcd, &kPsf, &kPrmtop, &kLammpsData, &kGromacsTop, &kCharmmCrd,
                                       &kGro, &kPdb, &kPqr,    &kInpcrd,     &kXyz};
  return kFormats;
}

const Format& format_of(const TextFile& file) {
  const std::string_view start = file.upcoming();
  if (start.find_first_not_of(" \t\r\n") == std::string_view::npos) file.fail("the file is empty: it has no atoms");
  const Format* named = format_by_name(file.path());
  // PDB and PQR records differ so little that a name outweighs them.
  const bool has_records = named == &kPdb || named == &kPqr;
  if (named != nullptr && (named->recognizes(start) || (has_records && !first_atom_record(start).empty())))
    return *named;
  for (const Format* format : formats()) {
    if (format->recognizes(start)) return *format;
  }
  if (named != nullptr) return *named;  // Its reader can say what is wrong.
  std::string names;
  for (const Format* format : formats()) names += fmt::format("{}{}", names.empty() ? "" : ", ", format->name);
  file.fail("the file is in none of the formats that farsim reads: {}", names);
}

AtomPair bond_between(const TextFile& file, std::int64_t a, std::int64_t b) {
  if (a == b) file.fail("a bond joins an atom to itself");
  return {static_cast<std::int32_t>(std::min(a, b)), static_cast<std::int32_t>(std::max(a, b))};
}

void fail_for_missing_frame(const TextFile& file, int wanted, int present) {
  const std::string frames =
      present == 1 ? "the file holds frame 0 alone" : fmt::format("the last frame here is {}", present - 1);
  throw MissingFrame(file.at_place(fmt::format("system.frame is {}, but {}: frames count from 0", wanted, frames)));
}

}  // namespace farsim::io
