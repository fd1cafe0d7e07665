#pragma once

// A design as the search sees it: a few sizes, from which the other keys of [machine] follow.

#include <map>
#include <span>

#include "cost/silicon.hpp"

namespace farsim {

/// A key that says how much of something a node has. Its size counts whole groups of lanes, the words of a payload, or
/// the packets of a buffer.
struct Knob {
  std::string key;
  std::string group;  ///< The sizes of one group multiply, as a unit's do.
  bool is_fixed = false;
};

struct Chip {
  std::vector<Config> bases;  ///< By system: the user's config, with the method, widths and torus chosen so far.
  std::map<std::string, double> sizes;
  std::vector<const UnitKind*> units;  ///< That any system uses.
  std::int64_t needed_bits = 0;        ///< Of memory, at the last count.
  bool varies_links = false;

  /// With the sizes. Unless the user set them, it also has the least depths that reach the clock, a copy of the grid
  /// for each engine, the FFT's radices that the grids need, and memory for what was counted.
  Config config(std::size_t system) const;
  /// The same with all radices and memory without end, which any method can run on.
  Config open_config(std::size_t system) const;
  /// Without a run: it takes needed_bits as they are.
  double mm2() const;

  /// Every integer key of [machine] that is not technology, does not follow from others, and is of no unit out of use.
  /// The links' rate and speed-up are knobs too.
  std::vector<Knob> knobs() const;
  double size_of(const std::string& key) const;
  /// In the key's own unit, as the first system's config has it.
  double value_of(const std::string& key) const;
  /// The sizes that it can have near its own times these ratios, each different from its own.
  std::vector<double> sizes_near(const std::string& key, std::span<const double> ratios) const;
  Chip with(const std::string& key, double size) const;

  /// Gives the units their default proportions, and as many lanes as nearly fill the area.
  void fill(double most_mm2);
  /// Makes an engine's row as long as a stencil's.
  void fit_rows();
};

}  // namespace farsim
