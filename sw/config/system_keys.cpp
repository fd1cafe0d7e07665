#include "config/declare.hpp"
#include "core/limits.hpp"

namespace farsim {
namespace {

/// system.cell sets one of two members: numbers go to `cell`, and the word "none" sets `vacuum`.
void declare_cell(KeyList& keys) {
  Parameter& key = keys.add(
      [](Config& c) { return &c.system.cell; },
      {"system.cell", "auto", {1e-3, 1e6}, "Å", "three lengths, then perhaps three angles in degrees; none is vacuum"});
  key.lengths = {3, 6};
  key.choices = {"none"};
  key.get = [numbers = key.get](const Config& c) { return c.system.vacuum ? Value{std::string("none")} : numbers(c); };
  key.set = [numbers = key.set](Config& c, const Value& value) {
    c.system.vacuum = std::holds_alternative<std::string>(value);
    numbers(c, c.system.vacuum ? Value{} : value);
  };
}

}  // namespace

void declare_system_keys(KeyList& keys) {
  keys.add([](Config& c) { return &c.system.file; },
           {"system.file", "auto", {}, "", "the file with the charges; without one, a generated water box"})
      .type = ValueType::path;
  keys.add([](Config& c) { return &c.system.coordinates; },
           {"system.coordinates", "auto", {}, "", "the file with the positions, where system.file has none"})
      .type = ValueType::path;
  keys.add([](Config& c) { return &c.system.frame; },
           {"system.frame", "0", {0, 1e9}, "", "which frame of the positions to read, counted from 0"});
  keys.add_choice([](Config& c) { return &c.system.atom_style; },
                  {"system.atom_style", "auto", {}, "", "of a LAMMPS data file; overrides the comment after Atoms"},
                  std::array{"full", "charge", "hybrid"});
  declare_cell(keys);
  keys.add_choice(
      [](Config& c) { return &c.system.exclusions; },
      {"system.exclusions", "bonded", {}, "", "bonded leaves out 1-2 and 1-3 pairs, and those that the file lists"},
      std::array{"bonded", "none"});
  keys.add([](Config& c) { return &c.system.surroundings; },
           {"system.surroundings",
            "auto",
            {1, 1e9},
            "",
            "the permittivity around the periodic sample; tin foil unless set"});
  keys.add([](Config& c) { return &c.system.replicate; },
           {"system.replicate", "[1, 1, 1]", {1, 1000}, "", "copies of the cell along each edge"});
  keys.add_choice(
      [](Config& c) { return &c.system.water; },
      {"system.water", "random", {}, "", "the generated water box; liquid is equilibrated, with 216 or 7853 molecules"},
      std::array{"random", "liquid"});
  keys.add([](Config& c) { return &c.system.water_molecules; },
           {"system.water_molecules", "7853", {1, std::floor(kMaxAtoms / 3.0)}, "", "size of the generated water box"});
  keys.add([](Config& c) { return &c.system.seed; },
           {"system.seed", "1", {0, 2147483647}, "", "seed of the generated water box"});
}

}  // namespace farsim
