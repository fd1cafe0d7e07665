// CHARMM's protein structure file: standard, EXT, XPLOR and NAMD, with or without CHEQ and Drude columns.

#include "core/limits.hpp"
#include "io/format.hpp"

namespace farsim::io {
namespace {

bool is_psf(std::string_view start) {
  while (!start.empty()) {
    const Fields words = split(take_line(start));
    if (!words.empty()) return words[0] == "PSF";
  }
  return false;
}

/// The tag of a line such as "5 !NBOND: bonds"; empty for any other line.
std::string_view section_tag(std::string_view line) {
  const Fields counts = split(before(line, '!'));
  const Fields words = split(before(after(line, '!'), ':'));
  return counts.empty() || words.empty() || !to_real(counts[0]) ? "" : words[0];
}

/// A line is: number, segment, residue number, residue, name, type, charge, mass, flag. Widths differ by writer.
std::size_t charge_column(const TextFile& file, const Fields& fields) {
  constexpr std::size_t kCharge = 6, kFlag = 8;
  if (fields.size() > kFlag && to_integer(fields[kFlag])) return kCharge;
  // A blank segment or touching names move the charge forward.
  for (std::size_t i = 3; i <= kCharge && i + 1 < fields.size(); ++i) {
    if (!is_decimal(fields[i])) continue;
    if (!is_decimal(fields[i + 1])) break;
    return i;
  }
  file.fail("expected an atom with a charge and a mass, not {}", quoted_text(file.line()));
}

class PsfReader {
 public:
  explicit PsfReader(TextFile& file) : file_(file) {}

  Contents read() {
    if (!file_.next_filled() || !is_psf(file_.line())) file_.fail("a PSF file must start with PSF");
    has_drude_columns_ = is_among("DRUDE", file_.line());
    bool has_bonds = false;
    bool in_counted_section = false;
    while (file_.next_filled()) {
      const std::string tag(contains(file_.line(), "!") ? section_tag(file_.line()) : "");
      if (tag.empty()) {
        if (in_counted_section) file_.fail("the section before this line lists more than its count says");
        continue;
      }
      in_counted_section = tag == "NATOM" || tag == "NBOND";
      has_bonds = has_bonds || tag == "NBOND";
      read_section(tag, split(before(file_.line(), '!'))[0]);
    }
    if (atoms() == 0) file_.fail("the file ends with no !NATOM section: it has no atoms");
    if (!has_bonds) file_.fail("the file ends before its !NBOND section: it is truncated");
    // Of two hosts for one particle, the later holds.
    std::vector<Site>& sites = contents_.topology.sites;
    sites = bonded_sites(may_be_site_, contents_.topology.bonds);
    sites.insert(sites.end(), lone_pairs_.begin(), lone_pairs_.end());
    return std::move(contents_);
  }

 private:
  std::int64_t atoms() const { return std::ssize(contents_.charges); }

  std::int32_t atom_in(std::string_view field, std::string_view what) const {
    return static_cast<std::int32_t>(file_.integer(field, what, 1, atoms()) - 1);
  }

  void read_section(const std::string& tag, std::string_view first_count) {
    const auto count = [&] {
      return file_.integer(first_count, "the count of !" + tag, 0, kMaxAtoms * kMaxBondsPerAtom);
    };
    if (tag == "NATOM") return read_atoms(file_.atom_count(first_count));
    if (tag == "NBOND") return read_bonds(count());
    if (tag == "NNB") return read_exclusions(count());
    if (tag == "NUMLP") return read_lone_pairs(count());
    if (is_among(tag, "NTHETA NPHI NIMPHI"))
      read_list(tag, (tag == "NTHETA" ? 3 : 4) * count(), [](std::string_view) {});
  }

  void read_atoms(std::size_t count) {
    if (atoms() > 0) file_.fail("a second !NATOM section: give one structure in a file");
    bool follows_polarizable_atom = false;
    for (std::size_t atom = 0; atom < count; ++atom) {
      file_.expect_atom(atom, count);
      if (contains(file_.line(), "!N")) file_.fail("!NATOM promises {} atoms, but there are {}", count, atom);
      split(file_.line(), fields_);
      const std::optional<std::int64_t> number = to_integer(fields_[0]);
      if (number && *number != atoms() + 1)
        file_.fail("atom {} stands where atom {} should: bonds need them numbered in order", *number, atom + 1);
      const std::size_t charge = charge_column(file_, fields_), polarizability = charge + 3;
      contents_.charges.push_back(file_.real(fields_[charge], "a charge"));
      // CHARMM puts a Drude particle straight after its atom, whatever its mass.
      may_be_site_.push_back(follows_polarizable_atom || is_site_mass(to_real(fields_[charge + 1]).value_or(1)));
      follows_polarizable_atom = has_drude_columns_ && !may_be_site_.back() && polarizability < fields_.size() &&
                                 to_real(fields_[polarizability]).value_or(0) != 0;
    }
  }

  /// Moves to the next line of a section that has `left` numbers to come.
  void expect_row(std::string_view tag, std::int64_t left) {
    if (!file_.next_filled() || contains(file_.line(), "!"))
      file_.fail("!{} ends {} atom numbers early: the file is truncated, or the count is wrong", tag, left);
    split(file_.line(), fields_);
  }

  template <class Visit>
  void read_list(std::string_view tag, std::int64_t length, Visit visit) {
    while (length > 0) {
      expect_row(tag, length);
      length -= std::ssize(fields_);
      if (length < 0) file_.fail("!{} lists more than its count says", tag);
      for (const std::string_view field : fields_) visit(field);
    }
  }

  void read_bonds(std::int64_t count) {
    std::int32_t first = -1;
    read_list("NBOND", 2 * count, [&](std::string_view field) {
      const std::int32_t atom = atom_in(field, "an atom of a bond");
      if (first >= 0) contents_.topology.bonds.push_back(bond_between(file_, first, atom));
      first = first >= 0 ? -1 : atom;
    });
  }

  /// All atoms' partners in one list, and then for each atom where its own end.
  void read_exclusions(std::int64_t count) {
    if (count == 0) return;
    std::vector<std::int32_t> partners;
    std::int32_t atom = 0;
    std::int64_t used = 0;
    read_list("NNB", count + atoms(), [&](std::string_view field) {
      if (std::ssize(partners) < count) return partners.push_back(atom_in(field, "an excluded atom"));
      for (const std::int64_t end = file_.integer(field, "a pointer of !NNB", 0, count); used < end; ++used) {
        if (partners[used] != atom) contents_.topology.exclusions.push_back(bond_between(file_, atom, partners[used]));
      }
      ++atom;
    });
  }

  /// A line for each, which starts with the number of atoms that place it. Then a list: each lone pair and those
  /// atoms, of which the first is its host.
  void read_lone_pairs(std::int64_t count) {
    std::vector<std::int64_t> starts{0};
    while (std::ssize(starts) <= count) {
      expect_row("NUMLP", count + 1 - std::ssize(starts));
      starts.push_back(starts.back() + 1 + file_.integer(fields_[0], "the hosts of a lone pair", 0, atoms()));
    }
    std::vector<std::int32_t> list;
    read_list("NUMLP", starts.back(),
              [&](std::string_view field) { list.push_back(atom_in(field, "an atom of a lone pair")); });
    for (std::int64_t i = 0; i < count; ++i) {
      if (starts[i + 1] > starts[i] + 1) lone_pairs_.push_back({list[starts[i]], list[starts[i] + 1]});
    }
  }

  TextFile& file_;
  Fields fields_;
  Contents contents_;
  bool has_drude_columns_ = false;
  std::vector<bool> may_be_site_;
  std::vector<Site> lone_pairs_;
};

Contents read_psf(TextFile& file, const ReadOptions&) { return PsfReader(file).read(); }

}  // namespace

const Format kPsf{"PSF", ".psf .xpsf", "its PDB or crd file", is_psf, one_frame<read_psf>};

}  // namespace farsim::io
