#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "bench/peers.hpp"
#include "cli/benchmark.hpp"
#include "cli/shared_options.hpp"
#include "core/errors.hpp"

namespace farsim {
namespace {

std::vector<Option> own_options() {
  return {{"hops", "N", "ping: how far the message goes (default: 1)"},
          {"bytes", "N", "ping: its payload (default: 1)"},
          {"pattern", "NAME", "traffic: uniform (default), neighbour or tornado"},
          {"load", "SHARE", "traffic: of a link's rate, offered by each node (default: ten loads)", 0, true},
          {"slots", "N", "traffic: packet times to simulate for each load (default: 3000)"},
          {"seed", "N", "traffic, fft3d, node: of the random packets, grid or first design (default: 1)"},
          {"designs", "N", "node: random designs to run on models and on RTL nodes (default: 20)"},
          {"booksim", "PROGRAM", "traffic, peers: run BookSim 2 beside farsim"},
          {"timing-only", "", "fft3d: no data and no checks; the same timing"},
          {"rounds", "N", "peers: how often each pair is timed (default: 5)"},
          {"only", "ROW", fmt::format("peers: {}", fmt::join(peer_rows(), ", ")), 0, true}};
}

int bench(const Arguments& arguments) {
  const std::string name = arguments.operands.empty() ? "" : arguments.operands.front();
  std::vector<std::string> names;
  for (const Benchmark& benchmark :
       {ping_benchmark(), traffic_benchmark(), fft3d_benchmark(), node_benchmark(), peers_benchmark()}) {
    names.push_back(benchmark.name);
    if (benchmark.name != name) continue;
    for (const Option& option : own_options()) {
      if (arguments.has(option.name) &&
          std::count(benchmark.options.begin(), benchmark.options.end(), option.name) == 0)
        throw InputError(fmt::format("bench {} takes no --{}; see `farsim bench --help`", name, option.name));
    }
    ConfigSources sources = config_sources(arguments);
    sources.files.erase(sources.files.begin());
    return benchmark.run(arguments, load_config(sources));
  }
  throw InputError(fmt::format("bench needs one of {} first{}", fmt::join(names, ", "),
                               name.empty() ? "" : ", not \"" + name + '"'));
}

}  // namespace

Json benchmark_json(const Config& config, Time total, const Traffic& traffic) {
  Json document = document_for(config);
  document["timing"] = {{"total_ns", to_ns(total)}, {"total_cycles", Clock(config.machine.clock_ghz).cycles_in(total)}};
  document["traffic"] = {{"packet_hops", traffic.packet_hops}, {"bytes", traffic.bytes}};
  return document;
}

std::uint64_t seed_of(const Arguments& arguments) { return arguments.integer("seed", 0, 1LL << 53).value_or(1); }

Command bench_command() {
  return {"bench",
          "ping|traffic|fft3d|node|peers [CONFIG.toml...]",
          "the machine alone: one message, synthetic traffic or a complex FFT; its model against its RTL; or farsim's "
          "own speed",
          with_config_options(own_options()),
          {"farsim bench ping --machine anton1", "farsim bench traffic --pattern tornado",
           "farsim bench fft3d --machine anton1 --set method.grid=64x64x64", "farsim bench peers --only golden"},
          bench};
}

}  // namespace farsim
