#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/triple.hpp"

namespace farsim {

enum class Exclusions { bonded, none };
/// The layouts of a LAMMPS Atoms section that hold charges.
enum class AtomStyle { full, charge, hybrid };
enum class WaterBox { random, liquid };

/// [system]. The meanings and defaults are in system_keys.cpp.
struct SystemConfig {
  std::optional<std::string> file;
  std::optional<std::string> coordinates;
  int frame{};
  std::optional<AtomStyle> atom_style;
  std::optional<std::vector<double>> cell;
  bool vacuum{};  ///< system.cell = "none"
  Exclusions exclusions{};
  Int3 replicate;
  WaterBox water{};
  int water_molecules{};
  int seed{};
  std::optional<double> surroundings;
  int power = 1;  ///< method.power, which decides what the files are read for.
};

}  // namespace farsim
