#pragma once

#include "cli/command.hpp"
#include "config/config.hpp"
#include "evaluation/result_json.hpp"
#include "network/network.hpp"

namespace farsim {

/// One of the things that `farsim bench` measures.
struct Benchmark {
  std::string name;
  std::vector<std::string> options;  ///< Of the command's own, those that it takes.
  int (*run)(const Arguments&, const Config&) = nullptr;
};

// Each is defined in the file of its name.
Benchmark ping_benchmark();
Benchmark traffic_benchmark();
Benchmark fft3d_benchmark();
Benchmark node_benchmark();
Benchmark peers_benchmark();

/// Those, with `timing` and `traffic`.
Json benchmark_json(const Config& config, Time total, const Traffic& traffic);

std::uint64_t seed_of(const Arguments& arguments);

}  // namespace farsim
