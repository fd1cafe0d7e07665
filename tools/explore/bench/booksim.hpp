#pragma once

#include <string>

#include "bench/traffic.hpp"

namespace farsim {

/// One simulator's run at one load.
struct PeerRun {
  double latency_slots = 0;
  double accepted_load = 0;
  double packet_hops = 0;
  double cpu_seconds = 0;  ///< Set-up included.

  double packet_hops_per_second() const { return packet_hops / cpu_seconds; }
};

struct BookSimComparison {
  PeerRun farsim;
  PeerRun booksim;
};

struct BookSimOptions {
  Pattern pattern = Pattern::uniform;
  double load = 0.3;
  int slots = 1500;  ///< BookSim gets two thirds of them, and then goes on until its measured packets are in.
  std::uint64_t seed = 1;
};

/// The baseline's 8x8x8 torus, packets and buffers, with BookSim's delays. BookSim cannot be given longer ones.
MachineConfig machine_like_booksim();

/// Runs the BookSim 2 program at `binary`, then farsim, on that network. Throws InputError if it gives no result.
BookSimComparison compare_with_booksim(const std::string& binary, const BookSimOptions& options = {});

/// BookSim's latencies at the loads of farsim's curve on that network. It stops after the first saturated one.
TrafficResult booksim_curve(const std::string& binary, const TrafficOptions& options, const TrafficResult& own,
                            const Progress& progress = {});

}  // namespace farsim
