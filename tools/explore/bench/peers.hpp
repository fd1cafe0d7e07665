#pragma once

// farsim's speed as ratios against other programs, which run in turn with it on this computer.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "core/progress.hpp"
#include "core/system.hpp"

namespace farsim {

struct Spread {
  double median = 0;
  double least = 0;
  double most = 0;
};

Spread spread_of(std::vector<double> samples);

/// Host seconds for the same work, once in each round.
struct PeerRatio {
  std::string name;
  std::string work;
  std::string peer;
  std::vector<double> own_seconds;
  std::vector<double> peer_seconds;

  /// Of farsim's time over the peer's.
  Spread ratio() const;
};

struct PeerOptions {
  int rounds = 5;
  std::vector<std::string> only;       ///< Of peer_rows(); all of them if this is empty.
  std::optional<std::string> booksim;  ///< Its program. Without it, that row is left out.
  std::filesystem::path farsim;        ///< The program, for the sweeps.
  Progress progress;
};

std::vector<std::string> peer_rows();

/// Throws InputError if a peer is missing or fails.
std::vector<PeerRatio> measure_peers(const Config& config, const System& system, const PeerOptions& options);

}  // namespace farsim
