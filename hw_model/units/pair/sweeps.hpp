// How a pair task falls into sweeps, and what each takes in a pipeline.
#pragma once

#include <functional>

#include "memory/node_memory.hpp"
#include "program/atom_lists.hpp"
#include "units/pair/pair.hpp"

namespace farsim {

/// One streamed atom against some stored atoms of one subbox, all by their places in NodeAtoms::images.
struct PairSweep {
  std::uint32_t streamed = 0;
  std::uint32_t first = 0;
  std::uint32_t end = 0;
};

/// Leaves out each streamed atom that is beyond the reach of a tile's stored subbox.
void for_each_sweep(const PairOp& operation, const NodeMemory& memory,
                    const std::function<void(const PairSweep&)>& visit);

struct SweepCounts {
  /// That the sweep holds its pipeline: for each row, one for each force, and at least one. A candidate that turns out
  /// to be beyond the cutoff has taken its cycles too.
  Cycles cycles = 0;
  int matches = 0;  ///< The candidates that have passed their match units.
  int pairs = 0;    ///< Those within the cutoff.
  int van_der_waals = 0;
};

/// The match units of one pipeline, which try a row of stored atoms in each cycle.
class Matcher {
 public:
  /// Takes the positions from the node's records if it has data, and otherwise from the host's frame.
  Matcher(const NodeMemory& memory, const PairConfig& config);

  SweepCounts count(const PairSweep& sweep);

  /// The stored images that have passed in the latest sweep.
  std::span<const std::uint32_t> matches() const { return matches_; }

  std::int32_t atom_of(std::uint32_t image) const { return own_.held[own_.images[image].slot]; }
  const Separation& position_of(std::uint32_t image) const { return positions_[image]; }
  bool has_van_der_waals(std::uint32_t image, std::uint32_t other) const {
    return (van_der_waals_[image] & van_der_waals_[other]) != 0;
  }

 private:
  const NearFrame& frame_;
  const NodeAtoms& own_;
  std::uint32_t row_;
  bool takes_second_cycle_;
  std::vector<Separation> positions_;  ///< By image, as are the next two.
  std::array<std::vector<std::int32_t>, 3> coarse_;
  std::vector<std::uint8_t> van_der_waals_;
  std::vector<std::uint32_t> passed_;
  std::span<const std::uint32_t> matches_;
};

}  // namespace farsim
