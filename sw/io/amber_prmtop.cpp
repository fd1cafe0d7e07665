// Amber's parameter and topology file, with %FLAG sections, from LEaP, ParmEd or CHAMBER.

#include <algorithm>
#include <map>
#include <set>

#include "core/limits.hpp"
#include "io/format.hpp"

namespace farsim::io {
namespace {

// Places in POINTERS.
constexpr std::size_t kAtoms = 0, kTypes = 1, kBoxKind = 27;

/// A section whose length is a multiple of one of the POINTERS.
struct CountedSection {
  std::string_view flag;
  std::size_t pointer;
  int values_each;
  bool required;
};

// The last ones are not used, but a short one shows that the file is truncated.
constexpr CountedSection kSections[] = {
    {"CHARGE", kAtoms, 1, true},
    {"BONDS_INC_HYDROGEN", 2, 3, true},
    {"BONDS_WITHOUT_HYDROGEN", 12, 3, true},
    {"MASS", kAtoms, 1, false},
    {"AMBER_ATOM_TYPE", kAtoms, 1, false},
    {"ANGLES_INC_HYDROGEN", 4, 4, false},
    {"ANGLES_WITHOUT_HYDROGEN", 13, 4, false},
    {"DIHEDRALS_INC_HYDROGEN", 6, 5, false},
    {"DIHEDRALS_WITHOUT_HYDROGEN", 14, 5, false},
    {"EXCLUDED_ATOMS_LIST", 10, 1, false},
    {"JOIN_ARRAY", kAtoms, 1, false},
    {"IROTAT", kAtoms, 1, false},
    {"RADII", kAtoms, 1, false},
    {"SCREEN", kAtoms, 1, false},
};

bool is_prmtop(std::string_view start) {
  start.remove_prefix(std::min(start.size(), start.find_first_not_of(" \t\r\n")));
  return start.starts_with("%VERSION") || start.starts_with("%FLAG");
}

/// The 16 of "%FORMAT(5E16.8)" or "%FORMAT(5(E16.8))".
std::size_t width_in_format(const TextFile& file) {
  const std::string format = lower_case(after(file.line(), '('));
  const std::size_t letter = format.find_first_of("aiefgd");
  const std::string_view rest = std::string_view(format).substr(letter == std::string::npos ? 0 : letter + 1);
  return file.integer(rest.substr(0, rest.find_first_not_of("0123456789")), "the width in %FORMAT", 1, 80);
}

class PrmtopReader {
 public:
  PrmtopReader(TextFile& file, const ReadOptions& options) : file_(file) {
    if (options.dispersion)
      lennard_jones_ = {{"ATOM_TYPE_INDEX", {}}, {"NONBONDED_PARM_INDEX", {}}, {"LENNARD_JONES_BCOEF", {}}};
  }

  Contents read() {
    while (file_.next_filled()) {
      const std::string_view line = trimmed(file_.line());
      if (line.starts_with("%FLAG")) {
        end_section();
        begin_section(trimmed(line.substr(5)));
      } else if (line.starts_with("%FORMAT")) {
        if (wanted()) width_ = width_in_format(file_);
      } else if (!line.starts_with('%') && wanted()) {
        read_row();
      }
    }
    end_section();
    return finished();
  }

 private:
  bool wanted() const { return section_ != nullptr || flag_ == "POINTERS" || lennard_jones_.contains(flag_); }

  void begin_section(std::string_view flag) {
    flag_ = flag;
    const auto* found =
        std::find_if(std::begin(kSections), std::end(kSections), [&](auto& s) { return s.flag == flag; });
    section_ = found == std::end(kSections) ? nullptr : found;
    if (wanted() && flags_read_.contains(flag_)) file_.fail("a second %FLAG {}", flag_);
    if (section_ != nullptr && pointers_.empty()) file_.fail("%FLAG POINTERS must come before %FLAG {}", flag_);
    chamber_ = chamber_ || flag == "CTITLE";
    width_ = 0;
    count_ = 0;
  }

  std::int64_t expected_count() const { return pointers_[section_->pointer] * section_->values_each; }

  void end_section() {
    if (flag_ == "AMBER_ATOM_TYPE" && count_ == 0) return;  // Converters may leave all types blank.
    if (section_ != nullptr && count_ != expected_count()) {
      file_.fail("%FLAG {} ends after {} values, but POINTERS promises {}: the file is truncated or damaged", flag_,
                 count_, expected_count());
    }
    if (flag_ == "POINTERS" && pointers_.size() <= kBoxKind) file_.fail("%FLAG POINTERS is truncated");
    if (wanted()) flags_read_.insert(flag_);
  }

  void read_row() {
    if (width_ == 0) file_.fail("%FLAG {} has no %FORMAT line", flag_);
    flag_ == "AMBER_ATOM_TYPE" ? split_names() : split_fortran_row(file_.line(), width_, fields_);
    for (const std::string_view field : fields_) {
      if (lennard_jones_.contains(flag_)) {
        lennard_jones_[flag_].push_back(file_.real(field, "a number"));
      } else if (section_ == nullptr) {
        read_pointer(field);
      } else if (count_ == expected_count()) {
        file_.fail("%FLAG {} has more than the {} values that POINTERS promises", flag_, count_);
      } else if (flag_ == "CHARGE") {
        contents_.charges.push_back(file_.real(field, "a charge"));
      } else if (flag_.starts_with("BONDS_")) {
        read_bond_value(field);
      } else if (is_extra_point(field)) {
        extra_points_[count_] = true;
      }
      ++count_;
    }
  }

  /// Names start their columns, and touch if they fill them.
  void split_names() {
    fields_.clear();
    for (const std::string_view word : split(file_.line())) {
      for (std::size_t start = 0; start < word.size(); start += width_) fields_.push_back(word.substr(start, width_));
    }
  }

  /// Older force fields give their lone pairs a mass, and newer ones give their extra points any type.
  bool is_extra_point(std::string_view field) const {
    if (flag_ == "MASS") return is_site_mass(file_.real(field, "a mass"));
    return flag_ == "AMBER_ATOM_TYPE" && (field.starts_with("EP") || field == "LP");
  }

  void read_pointer(std::string_view field) {
    if (pointers_.empty()) {
      pointers_.push_back(static_cast<std::int64_t>(file_.atom_count(field)));
      extra_points_.resize(pointers_[kAtoms]);
    } else if (pointers_.size() <= kBoxKind) {
      pointers_.push_back(file_.integer(field, "a value of POINTERS", 0, kMaxAtoms * kMaxBondsPerAtom));
    }
  }

  /// A bond is two offsets into the array of coordinates, and a type.
  void read_bond_value(std::string_view field) {
    if (count_ % 3 == 2) return;
    const std::int64_t offset = file_.integer(field, "the offset of a bond's atom", 0, 3 * (pointers_[kAtoms] - 1));
    if (offset % 3 != 0) file_.fail("the offset of a bond's atom must be a multiple of 3, not {}", offset);
    if (count_ % 3 == 1) contents_.topology.bonds.push_back(bond_between(file_, first_atom_, offset / 3));
    first_atom_ = offset / 3;
  }

  /// An atom's C6 is the B of its type with itself. The types' table of pairs says which B that is.
  void find_c6() {
    const auto entry = [&](const char* flag, double number) {
      const std::vector<double>& values = lennard_jones_.at(flag);
      if (!(number >= 1 && number <= static_cast<double>(values.size())))
        file_.fail("%FLAG {} is missing or has no entry {}, so the file gives no C6", flag, number);
      return values[static_cast<std::size_t>(number) - 1];
    };
    for (std::int64_t atom = 1; atom <= pointers_[kAtoms]; ++atom) {
      const double type = entry("ATOM_TYPE_INDEX", static_cast<double>(atom));
      const double pair = entry("NONBONDED_PARM_INDEX", static_cast<double>(pointers_[kTypes]) * (type - 1) + type);
      contents_.c6.push_back(pair < 0 ? 0 : entry("LENNARD_JONES_BCOEF", pair));  // Below zero are the 10-12 pairs.
    }
  }

  Contents finished() {
    if (pointers_.empty()) {
      file_.fail("the file has no %FLAG POINTERS: it is truncated, or older than Amber 7 (ParmEd can convert it)");
    }
    for (const CountedSection& section : kSections) {
      if (!section.required || pointers_[section.pointer] == 0 || flags_read_.contains(std::string(section.flag)))
        continue;
      file_.fail("the file ends with no %FLAG {}: it is truncated", section.flag);
    }
    if (!lennard_jones_.empty()) find_c6();
    // Charges are stored times the square root of the force field's own Coulomb constant.
    const double scale = chamber_ ? std::sqrt(332.0716) : 18.2223;
    for (double& charge : contents_.charges) charge /= scale;
    contents_.topology.sites = bonded_sites(extra_points_, contents_.topology.bonds);
    // As in sander, BOX_DIMENSIONS is no substitute: it is stale after any run at constant pressure.
    if (pointers_[kBoxKind] > 0) {
      contents_.note_missing_cell(file_, "is periodic, but its coordinates file has no box line");
    } else {
      contents_.no_cell.kind = NoCell::Kind::vacuum;
    }
    return std::move(contents_);
  }

  TextFile& file_;
  Contents contents_;
  Fields fields_;
  std::vector<std::int64_t> pointers_;
  std::vector<bool> extra_points_;
  std::set<std::string> flags_read_;
  std::map<std::string, std::vector<double>> lennard_jones_;  ///< By flag. Empty unless C6 is wanted.
  bool chamber_ = false;
  std::string flag_;
  const CountedSection* section_ = nullptr;
  std::size_t width_ = 0;
  std::int64_t count_ = 0;
  std::int64_t first_atom_ = 0;
};

Contents read_prmtop(TextFile& file, const ReadOptions& options) { return PrmtopReader(file, options).read(); }

}  // namespace

const Format kPrmtop{"Amber prmtop", ".prmtop .parm7 .parm", "its inpcrd or rst7 file", is_prmtop,
                     one_frame<read_prmtop>};

}  // namespace farsim::io
