#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace farsim {

/// A cell with one output and no state.
struct Gate {
  std::string name;
  std::string input;  ///< The first.
  std::string output;
  double area = 0;
  double input_femtofarads = 0;
};

/// What the flow needs to know of a library of standard cells.
struct CellLibrary {
  std::string name;
  std::string text;
  std::map<std::string, double> areas;  ///< Of every cell.
  Gate nand;                            ///< The smallest with two inputs: the unit of area.
  Gate buffer;                          ///< The smallest. It drives and loads the ports.
  Gate inverter;  ///< The smallest. Its delay with four of its kind as the load is the unit of time, FO4.
};

/// From a Liberty file. Throws InputError.
CellLibrary read_cell_library(const std::filesystem::path& file);

/// Where Debian's package qflow-tech-osu018 puts the library that the cost model is calibrated on.
inline constexpr const char* kOsu018File = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
/// Throws InputError if it is not installed.
CellLibrary osu018_library();

}  // namespace farsim
