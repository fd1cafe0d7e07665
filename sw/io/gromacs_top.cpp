// GROMACS's topology, after "File formats" in its reference manual. Only charges, C6 and connections are read.

#include <algorithm>
#include <set>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/limits.hpp"
#include "io/dispersion.hpp"
#include "io/gromacs_molecule.hpp"
#include "io/gromacs_preprocessor.hpp"

namespace farsim::io {
namespace {

/// grompp ignores case, hyphens and underscores in a directive.
std::string directive_name(std::string_view line) {
  std::string name = lower_case(trimmed(before(after(line, '['), ']')));
  std::erase_if(name, [](char c) { return c == '_' || c == '-'; });
  return name.starts_with("dummies") ? "virtualsites" + name.substr(7) : name;
}

bool is_directive(const std::string& name) {
  static const Fields known = split(
      "defaults atomtypes bondtypes constrainttypes pairtypes angletypes dihedraltypes nonbondparams "
      "implicitgenbornparams implicitsurfaceparams cmaptypes moleculetype atoms virtualsites1 virtualsites2 "
      "virtualsites3 virtualsites4 virtualsitesn bonds exclusions pairs pairsnb angles dihedrals constraints settles "
      "polarization waterpolarization tholepolarization system molecules positionrestraints anglerestraints "
      "anglerestraintsz distancerestraints orientationrestraints dihedralrestraints cmap intermolecularinteractions");
  return std::count(known.begin(), known.end(), name) > 0;
}

bool is_top(std::string_view start) {
  while (!start.empty()) {
    const std::string_view line = trimmed(take_line(start));
    if (line.starts_with("#include") || (line.starts_with('[') && is_directive(directive_name(line)))) return true;
  }
  return false;
}

using Molecule = GromacsMolecule;

struct AtomType {
  double charge;
  bool is_shell;
  double c6;
};

class TopologyReader {
 public:
  TopologyReader(TextFile& top, const ReadOptions& options) : lines_(top, options), options_(options) {}

  Contents read() {
    while (lines_.next()) {
      split(lines_.line(), fields_);
      if (fields_[0].starts_with('[')) {
        begin_directive();
      } else {
        read_entry();
      }
    }
    if (!has_list_) {
      file().fail("the file has no [ molecules ]: it is truncated, or is an itp file, which a top file must include");
    }
    if (atoms_ == 0) file().fail("the system has no atoms: [ molecules ] lists none");
    return expanded();
  }

 private:
  TextFile& file() const { return lines_.file(); }

  void begin_directive() {
    directive_ = directive_name(lines_.line());
    if (!contains(lines_.line(), "]") || !is_directive(directive_)) {
      file().fail("unknown directive {}", quoted_text(trimmed(lines_.line())));
    }
    has_list_ = has_list_ || directive_ == "molecules";
    // These interactions never make exclusions.
    between_molecules_ = between_molecules_ || directive_ == "intermolecularinteractions";
  }

  void read_entry() {
    // Names may hold brackets too.
    if (contains(lines_.line(), "[") && is_directive(directive_name(lines_.line())) && !directive_.empty() &&
        directive_ != "system") {
      file().fail("a directive must start its line: {}", quoted_text(trimmed(lines_.line())));
    }
    if (between_molecules_) return;
    if (directive_ == "defaults" && options_.dispersion) return read_defaults();
    if (directive_ == "atomtypes") return read_atom_type();
    if (directive_ == "moleculetype") return begin_molecule();
    if (directive_ == "atoms") return read_atom();
    if (directive_ == "molecules") return read_molecule_count();
    if (directive_ == "bonds" || directive_ == "constraints") return read_bond();
    if (directive_ == "settles") return read_settle();
    if (directive_ == "polarization") return join(atom_at(0), atom_at(1));
    if (directive_ == "exclusions") {
      for (std::size_t i = 1; i < fields_.size(); ++i) exclude(atom_at(0), atom_at(i));
    }
  }

  std::string_view field(std::size_t index) const {
    if (index >= fields_.size()) file().fail("the line has too few fields: {}", quoted_text(trimmed(lines_.line())));
    return fields_[index];
  }

  Molecule& molecule() const {
    if (molecule_ == nullptr) file().fail("a [ moleculetype ] must come before this line");
    return *molecule_;
  }

  std::int64_t atom_at(std::size_t index) const {
    return file().integer(field(index), "an atom of this molecule", 1, std::ssize(molecule().charges)) - 1;
  }

  void join(std::int64_t a, std::int64_t b) { molecule().topology.bonds.push_back(bond_between(file(), a, b)); }

  void exclude(std::int64_t a, std::int64_t b) {
    if (a != b) molecule().topology.exclusions.push_back(bond_between(file(), a, b));
  }

  void read_defaults() {
    is_buckingham_ = field(0) == "2" || lower_case(field(0)) == "buckingham";
    combination_rule_ = file().integer(field(1), "the combination rule", 1, 3);
  }

  /// From an atom type's parameters, which start at this field, and are in kJ/mol and nm.
  double c6_from(std::size_t first) const {
    constexpr double kToKcalAndAngstrom = 1e6 / 4.184;
    if (combination_rule_ == 0) file().fail("C6 needs the combination rule of [ defaults ]: include the force field");
    const auto parameter = [&](std::size_t i) { return file().real(field(first + i), "a parameter of an atom type"); };
    if (is_buckingham_) return kToKcalAndAngstrom * parameter(2);
    if (combination_rule_ == 1) return kToKcalAndAngstrom * parameter(0);
    return kToKcalAndAngstrom *
           lennard_jones_c6(parameter(1), std::max(parameter(0), 0.0));  // A negative sigma has none.
  }

  /// Two columns before the mass are optional, so the charge is found by the one-letter particle type after it.
  void read_atom_type() {
    const auto is_letter = [&](std::size_t i) {
      return i < fields_.size() && fields_[i].size() == 1 && !to_integer(fields_[i]);
    };
    const std::size_t particle_type = is_letter(5) ? 5 : is_letter(3) ? 3 : 4;
    types_[std::string(fields_[0])] = {file().real(field(particle_type - 1), "the charge of an atom type"),
                                       is_letter(particle_type) && lower_case(fields_[particle_type]) == "s",
                                       options_.dispersion ? c6_from(particle_type + 1) : 0};
  }

  void begin_molecule() {
    const auto [place, is_new] = molecules_.try_emplace(std::string(fields_[0]));
    if (!is_new) file().fail("the molecule type {} is defined twice", quoted_text(fields_[0]));
    molecule_ = &place->second;
    if (fields_.size() > 1) molecule_->nrexcl = to_integer(fields_[1]).value_or(molecule_->nrexcl);
  }

  /// Number, type, residue number, residue, name, charge group, and perhaps the charge.
  void read_atom() {
    constexpr std::size_t kCharge = 6;
    std::vector<double>& charges = molecule().charges;
    if (to_integer(fields_[0]) != std::ssize(charges) + 1) {
      file().fail("expected atom {} of this molecule, not {}", charges.size() + 1, quoted_text(trimmed(lines_.line())));
    }
    if (!to_integer(field(kCharge - 1)))
      file().fail("the sixth field must be a charge group, not {}", quoted_text(field(kCharge - 1)));
    const auto type = types_.find(fields_[1]);
    molecule().is_shell.push_back(type != types_.end() && type->second.is_shell);
    if (options_.dispersion) {
      if (type == types_.end())
        file().fail("no [ atomtypes ] gives the C6 of {}: include the force field", quoted_text(fields_[1]));
      molecule().c6.push_back(type->second.c6);
    }
    if (fields_.size() > kCharge) return charges.push_back(file().real(fields_[kCharge], "a charge"));
    if (type == types_.end()) {
      file().fail("the atom has no charge, and no [ atomtypes ] gives one for {}: include the force field",
                  quoted_text(fields_[1]));
    }
    charges.push_back(type->second.charge);
  }

  void read_bond() {
    const std::int64_t function = fields_.size() > 2 ? file().integer(fields_[2], "the function type", 1, 10) : 1;
    const bool is_chemical = directive_ == "bonds" ? function != 6 && function <= 8 : function == 1;
    if (is_chemical) join(atom_at(0), atom_at(1));
  }

  void read_settle() {
    const std::int64_t oxygen = atom_at(0);
    if (oxygen + 2 >= std::ssize(molecule().charges)) file().fail("a settle needs two hydrogens after its oxygen");
    exclude(oxygen, oxygen + 1);
    exclude(oxygen, oxygen + 2);
    exclude(oxygen + 1, oxygen + 2);
  }

  Molecule& molecule_named(std::string_view name) {
    if (const auto exact = molecules_.find(name); exact != molecules_.end()) return exact->second;
    const auto matches = [wanted = lower_case(name)](const auto& entry) { return lower_case(entry.first) == wanted; };
    if (std::count_if(molecules_.begin(), molecules_.end(), matches) != 1) {
      file().fail("there is no [ moleculetype ] named {}: include its itp file", quoted_text(name));
    }
    return std::find_if(molecules_.begin(), molecules_.end(), matches)->second;
  }

  void read_molecule_count() {
    constexpr std::int64_t kAtomsBetweenChecks = 1 << 16;
    Molecule& type = molecule_named(fields_[0]);
    if (type.charges.empty()) file().fail("the molecule type {} has no [ atoms ]", quoted_text(fields_[0]));
    // grompp reads the digits, and ignores whatever follows them.
    const std::string_view digits = field(1).substr(0, field(1).find_first_not_of("0123456789", 1));
    const std::int64_t count = file().integer(to_integer(digits) ? digits : field(1),
                                              "the number of molecules (the limit is on atoms)", 0, kMaxAtoms);
    if (count > 0 && options_.exclusions == Exclusions::bonded && completed_.insert(&type).second) complete(type);
    const std::int64_t earlier = atoms_;
    atoms_ += count * std::ssize(type.charges);
    if (atoms_ > kMaxAtoms || atoms_ / kAtomsBetweenChecks > earlier / kAtomsBetweenChecks)
      file().check_atom_count(atoms_);
    list_.emplace_back(&type, count);
    molecule_ = nullptr;
  }

  void complete(Molecule& type) try {
    type.complete_exclusions();
    if (!type.excludes_more_than_grompp()) return;
    warnings_.push_back(file().at_place(fmt::format(
        "{} has nrexcl = {}, but farsim leaves out all 1-2 and 1-3 pairs: its energy differs from GROMACS's",
        quoted_text(fields_[0]), type.nrexcl)));
  } catch (const InputError& error) {
    file().fail("in {}, {}", quoted_text(fields_[0]), error.what());
  }

  Contents expanded() const {
    std::int64_t pairs = 0;
    for (const auto& [type, count] : list_)
      pairs += count * (std::ssize(type->topology.bonds) + std::ssize(type->topology.exclusions));
    require_memory(2 * pairs * std::int64_t{sizeof(AtomPair)}, file().path() + ": the list of bonds and exclusions");
    Contents contents;
    contents.charges.reserve(atoms_);
    for (const auto& [type, count] : list_) {
      for (std::int64_t copy = 0; copy < count; ++copy) {
        const auto first = static_cast<std::int32_t>(contents.charges.size());
        contents.charges.insert(contents.charges.end(), type->charges.begin(), type->charges.end());
        contents.c6.insert(contents.c6.end(), type->c6.begin(), type->c6.end());
        for (const auto list : {&Topology::bonds, &Topology::exclusions}) {
          for (const AtomPair& pair : type->topology.*list)
            (contents.topology.*list).push_back({first + pair.first, first + pair.second});
        }
      }
    }
    contents.warnings = lines_.warnings();
    contents.warnings.insert(contents.warnings.end(), warnings_.begin(), warnings_.end());
    return contents;
  }

  GromacsPreprocessor lines_;
  const ReadOptions& options_;
  Fields fields_;
  std::string directive_;
  bool has_list_ = false;
  bool is_buckingham_ = false;
  std::int64_t combination_rule_ = 0;
  bool between_molecules_ = false;
  std::map<std::string, AtomType, std::less<>> types_;
  std::map<std::string, Molecule, std::less<>> molecules_;
  Molecule* molecule_ = nullptr;
  std::vector<std::pair<const Molecule*, std::int64_t>> list_;
  std::set<const Molecule*> completed_;
  std::int64_t atoms_ = 0;
  std::vector<std::string> warnings_;
};

Contents read_top(TextFile& file, const ReadOptions& options) { return TopologyReader(file, options).read(); }

}  // namespace

const Format kGromacsTop{"GROMACS top", ".top .itp", "its gro file", is_top, one_frame<read_top>};

}  // namespace farsim::io
