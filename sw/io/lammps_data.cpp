// LAMMPS's data file, after the documentation of read_data, in the styles with charges, or most for positions.

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>

#include "core/errors.hpp"
#include "io/dispersion.hpp"
#include "io/lammps_header.hpp"
#include "io/lammps_hybrid.hpp"

namespace farsim::io {
namespace {

constexpr std::int64_t kLargestId = std::numeric_limits<std::int64_t>::max();
/// The sections that must be there if the header counts their rows under the same word.
constexpr std::array kCountedSections{"Atoms", "Bonds", "Angles", "Dihedrals", "Impropers"};

bool is_lammps_data(std::string_view start) {
  take_line(start);
  while (!start.empty()) {
    const Fields fields = split(before(take_line(start), '#'));
    if (fields.empty()) continue;
    if (!to_real(fields[0])) return false;
    if (fields.size() == 2 && fields[1] == "atoms") return true;
  }
  return false;
}

/// Atoms are ordered by their ids, which may have gaps.
class AtomIds {
 public:
  void add(std::int64_t id) { ids_.push_back(id); }

  /// `types` is empty where the charges are.
  void sort(Contents& contents, std::vector<std::int64_t>& types, const std::string& place) {
    if (!std::is_sorted(ids_.begin(), ids_.end())) {
      const std::vector<std::int32_t> order = sorted_order();
      reorder(ids_, order);
      reorder(types, order);
      reorder(contents.charges, order);
      reorder(contents.positions, order);
    }
    const auto twin = std::adjacent_find(ids_.begin(), ids_.end());
    // All zeros is how LAMMPS writes atoms that have no ids.
    if (twin != ids_.end() && ids_.back() != 0)
      throw InputError(fmt::format("{}: two atoms have the id {}", place, *twin));
  }

  std::int64_t index_of(const TextFile& file, std::string_view field) const {
    const std::int64_t id = file.integer(field, "an atom of a bond", 1, kLargestId);
    if (id <= std::ssize(ids_) && ids_[id - 1] == id) return id - 1;
    const auto found = std::lower_bound(ids_.begin(), ids_.end(), id);
    if (found == ids_.end() || *found != id) file.fail("the bond names atom {}, which no line of Atoms above has", id);
    return found - ids_.begin();
  }

 private:
  template <class T>
  static void reorder(std::vector<T>& values, const std::vector<std::int32_t>& order) {
    std::vector<T> result(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) result[i] = values[order[i]];
    values.swap(result);
  }

  std::vector<std::int32_t> sorted_order() const {
    // The usual ids, 1 to N in some order, need no comparisons.
    std::vector<std::int32_t> order(ids_.size(), -1);
    for (std::size_t row = 0; row < ids_.size(); ++row) {
      if (ids_[row] >= 1 && ids_[row] <= std::ssize(ids_)) order[ids_[row] - 1] = static_cast<std::int32_t>(row);
    }
    if (std::count(order.begin(), order.end(), -1) == 0) return order;
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::int32_t a, std::int32_t b) { return ids_[a] < ids_[b]; });
    return order;
  }

  std::vector<std::int64_t> ids_;
};

class DataReader {
 public:
  DataReader(TextFile& file, const ReadOptions& options) : file_(file), options_(options) {}

  Contents read() {
    header_ = read_lammps_header(file_, fields_, contents_);
    if (header_.count("atoms") == 0) {
      file_.fail(
          "the header has no \"N atoms\" line before this one (the first line is a title): the file has no atoms");
    }
    while (!fields_.empty()) read_section();
    for (const char* section : kCountedSections) {
      const std::int64_t count = header_.count(lower_case(section));
      if (count == 0 || sections_.contains(section)) continue;
      file_.fail("the header promises {} {}, but there is no {} section: the file is truncated", count,
                 lower_case(section), section);
    }
    if (!light_types_.empty() && !types_.empty()) find_drude_particles();
    if (!c6_by_type_.empty()) find_c6();
    return std::move(contents_);
  }

 private:
  /// Visits the rows of the section, and leaves the line that names the next.
  template <class Visit>
  void read_rows(const std::string& section, std::optional<std::int64_t> count, Visit visit) {
    std::int64_t rows = 0;
    const std::int64_t skipped_line = file_.line_number() + 1;
    while (next_lammps_line(file_, fields_)) {
      if (starts_lammps_section(fields_)) {
        // LAMMPS skips the line after a section's name, so it may hold column titles.
        if (file_.line_number() == skipped_line && count > 0) continue;
        break;
      }
      if (rows++ == count) file_.fail("{} has more lines than the {} that the header promises", section, *count);
      visit();
    }
    if (rows < count) {
      file_.fail("{} ends after {} of the {} lines that the header promises: the file is truncated", section, rows,
                 *count);
    }
  }

  void read_section() {
    const std::string name = joined(fields_);
    refuse_molecule_template(file_, name);
    const bool counted = std::count(kCountedSections.begin(), kCountedSections.end(), name) > 0;
    if (!sections_.insert(name).second && counted) file_.fail("a second {} section", name);
    if (name == "Atoms") return read_atoms();
    if (name == "Bonds") return read_rows(name, header_.count("bonds"), [&] { read_bond(); });
    if (name == "Masses") return read_rows(name, std::nullopt, [&] { read_mass(); });
    if (name == "Atom Type Labels") return read_rows(name, std::nullopt, [&] { read_type_label(); });
    if (name == "Pair Coeffs" || name == "PairIJ Coeffs") return read_pair_coefficients(name);
    if (name == "Velocities") return read_rows(name, header_.count("atoms"), [] {});
    read_rows(name, counted ? std::optional(header_.count(lower_case(name))) : std::nullopt, [] {});
  }

  void read_atoms() {
    const std::string comment = lower_case(after(file_.line(), '#'));
    const Fields words = split(comment);
    const AtomsContext context{options_.atom_style, words.empty() ? "" : std::string(words[0]),
                               header_.count("atom types"), sections_.contains("Atom Type Labels"),
                               header_.count("bonds") > 0};
    const std::string place = file_.place();
    if (options_.positions_only) {
      read_positions(context);
    } else if (context.chosen ? context.chosen == AtomStyle::hybrid : before(context.hint, '/') == "hybrid") {
      read_hybrid_atoms(comment);
    } else {
      read_charges_and_positions(context);
    }
    ids_.sort(contents_, types_, place);
  }

  void read_id() { ids_.add(file_.integer(fields_[0], "an atom's id", 0, kLargestId)); }

  /// 0 if it is neither a number nor a label.
  std::int64_t type_in(std::string_view field) const {
    const auto label = type_labels_.find(field);
    return label == type_labels_.end() ? to_integer(field).value_or(0) : label->second;
  }

  /// Lets a Finder check each row, and then `take` it.
  template <class Finder, class Take>
  void read_atom_rows(const AtomsContext& context, Take take) {
    std::optional<Finder> finder;
    read_rows("Atoms", header_.count("atoms"), [&] {
      if (!finder) finder.emplace(file_, context, fields_);
      finder->check(fields_);
      read_id();
      take(*finder);
    });
    if (finder) finder->finish();
  }

  void read_charges_and_positions(const AtomsContext& context) {
    read_atom_rows<StyleFinder>(context, [&](const StyleFinder& style) {
      types_.push_back(type_in(fields_[style.type_column()]));
      contents_.charges.push_back(file_.real(fields_[style.charge_column()], "a charge"));
      contents_.positions.push_back(file_.vector(fields_, style.charge_column() + 1, "a coordinate"));
    });
  }

  void read_hybrid_atoms(std::string_view comment) {
    HybridCharges charges(file_, comment);
    read_rows("Atoms", header_.count("atoms"), [&] {
      charges.add(fields_);
      read_id();
      types_.push_back(type_in(fields_[1]));
      contents_.positions.push_back(file_.vector(fields_, HybridCharges::kPosition, "a coordinate"));
    });
    charges.finish(contents_);
  }

  void read_positions(const AtomsContext& context) {
    read_atom_rows<PositionFinder>(context, [&](const PositionFinder& position) {
      contents_.positions.push_back(file_.vector(fields_, position.column(), "a coordinate"));
    });
  }

  void read_bond() {
    if (fields_.size() != 4) file_.fail("a bond is an id, a type and two atoms, not {}", quoted_text(file_.line()));
    contents_.topology.bonds.push_back(
        bond_between(file_, ids_.index_of(file_, fields_[2]), ids_.index_of(file_, fields_[3])));
  }

  void read_type_label() {
    if (fields_.size() > 1) type_labels_[std::string(fields_[1])] = to_integer(fields_[0]).value_or(0);
  }

  void read_mass() {
    if (fields_.size() > 1 && is_site_mass(to_real(fields_[1]).value_or(1))) light_types_.insert(type_in(fields_[0]));
  }

  /// Only the input script names them, for fix drude, so their mass has to.
  void find_drude_particles() {
    std::vector<bool> is_light;
    for (const std::int64_t type : types_) is_light.push_back(light_types_.contains(type));
    contents_.topology.sites = bonded_sites(is_light, contents_.topology.bonds);
  }

  /// write_data names the pair style in a comment, and under pair_style hybrid each row names its own.
  void read_pair_coefficients(const std::string& section) {
    bool has_warned = false;
    const auto warn_of_tip4p = [&] {
      if (has_warned || !contains(lower_case(file_.line()), "tip4p")) return;
      has_warned = true;
      contents_.warnings.push_back(
          file_.at_place("a tip4p pair style moves each oxygen's charge to an M site that the file does not hold. "
                         "farsim leaves it on the oxygen, so the energy is not TIP4P's: give the M sites as atoms"));
    };
    warn_of_tip4p();
    if (options_.dispersion) require_lennard_jones(lower_case(trimmed(after(file_.line(), '#'))));
    read_rows(section, std::nullopt, [&] {
      warn_of_tip4p();
      if (options_.dispersion) read_c6(section == "Pair Coeffs" ? 1 : 2);
    });
  }

  /// With no style named, the coefficients are taken to be of the usual one.
  void require_lennard_jones(const std::string& style) const {
    if (style.empty() || style.starts_with("lj/cut") || style.starts_with("lj/long") || style.starts_with("lj/charmm"))
      return;
    file_.fail(
        "C6 is read from the pair styles lj/cut, lj/long and lj/charmm, and this is {}: give it in extended XYZ, as a "
        "column c6",
        quoted_text(style));
  }

  /// A row is one or two types, then epsilon and sigma.
  void read_c6(std::size_t types) {
    if (fields_.size() < types + 2) file_.fail("expected epsilon and sigma in {}", quoted_text(file_.line()));
    if (type_in(fields_[0]) != type_in(fields_[types - 1])) return;
    c6_by_type_[type_in(fields_[0])] =
        lennard_jones_c6(file_.real(fields_[types], "epsilon"), file_.real(fields_[types + 1], "sigma"));
  }

  void find_c6() {
    for (const std::int64_t type : types_) {
      if (!c6_by_type_.contains(type)) file_.fail("the pair coefficients lack atom type {}, so it has no C6", type);
      contents_.c6.push_back(c6_by_type_[type]);
    }
  }

  TextFile& file_;
  const ReadOptions& options_;
  Fields fields_;
  LammpsHeader header_;
  std::set<std::string> sections_;
  AtomIds ids_;
  std::vector<std::int64_t> types_;
  std::map<std::string, std::int64_t, std::less<>> type_labels_;
  std::set<std::int64_t> light_types_;
  std::map<std::int64_t, double> c6_by_type_;
  Contents contents_;
};

Contents read_lammps_data(TextFile& file, const ReadOptions& options) { return DataReader(file, options).read(); }

}  // namespace

const Format kLammpsData{"LAMMPS data", ".data .lmp", "", is_lammps_data, one_frame<read_lammps_data>};

}  // namespace farsim::io
