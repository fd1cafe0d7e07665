#include "verify/node_agreement.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/random.hpp"
#include "cosim/rtl_nodes.hpp"
#include "evaluation/evaluate.hpp"
#include "io/load_system.hpp"

namespace farsim {

std::vector<std::string> random_design(std::uint64_t seed) {
  Random random(seed);
  std::vector<std::string> settings;
  const auto set = [&](const std::string& key, const auto& value) {
    settings.push_back(fmt::format("{}={}", key, value));
  };
  const auto any_of = [&]<class Value>(std::initializer_list<Value> values) {
    return values.begin()[random.between(0, static_cast<int>(values.size()) - 1)];
  };
  const auto choose = [&]<class Value>(const std::string& key, std::initializer_list<Value> values) {
    set(key, any_of(values));
  };

  set("system.water_molecules", random.between(40, 200));
  set("method.cutoff", 5);
  set("method.solver", fmt::format("'{}'", any_of({"convolution", "convolution", "fft", "fft", "multilevel"})));
  choose("method.grid", {"[8,8,8]", "[12,12,12]", "[16,8,12]", "[8,16,16]", "[12,16,8]"});
  set("method.spread.support", random.between(4, 6));
  choose("precision.grid_bits", {24, 28, 32});
  set("check.max_arithmetic_error", 1);

  choose("machine.torus", {"[1,1,1]", "[2,1,1]", "[3,2,1]", "[2,2,2]", "[4,1,2]", "[1,5,1]", "[2,3,2]", "[4,4,1]"});
  const bool is_starved = random.between(0, 2) == 0;
  set("machine.memory_bytes_per_cycle", is_starved ? any_of({8, 16, 32}) : any_of({128, 256, 1024}));
  choose("machine.memory_banks", {4, 8, 16});
  for (const std::string unit : {"machine.spread.", "machine.interpolate."}) {
    const int row = random.between(3, 6);
    set(unit + "row_points", row);
    set(unit + "pipelines", row * random.between(1, 3));
    choose(unit + "units", {1, 1, 2});
  }
  choose("machine.convolution.multipliers", {3, 8, 16, 24, 48});
  choose("machine.fft.multipliers", {2, 4, 8, 16, 24});
  choose("machine.adder.lanes", {1, 4, 32});
  set("machine.spread.depth", random.between(8, 10));
  set("machine.interpolate.depth", random.between(18, 22));
  set("machine.convolution.depth", random.between(5, 8));
  set("machine.fft.depth", random.between(4, 8));

  choose("machine.endpoint_ns", {0, 15, 30, 60});
  choose("machine.task_ns", {0, 0, 0, 20});
  choose("machine.packet_ns", {0, 0, 0, 2});
  choose("machine.link.hop_ns", {5, 20, 40});
  choose("machine.link.gbps", {40.0, 90.0, 179.2});
  choose("machine.link.payload_bytes", {8, 16, 32, 64});
  choose("machine.link.buffer_bytes", {1024, 4096});
  return settings;
}

NodeAgreement compare_with_rtl(const Config& config, const RtlSources& sources) {
  const System system = load_system(config.system);
  ReferenceForces reference(system, {});
  RtlNodes rtl(config, sources);
  std::vector<NodeId> nodes(product(config.machine.torus));
  std::iota(nodes.begin(), nodes.end(), 0);
  RunOptions in_rtl;
  in_rtl.before_run = [&](Machine& machine) { rtl.install_in(machine, nodes); };
  return {evaluate_on_machine(config, reference), evaluate_on_machine(config, reference, in_rtl)};
}

}  // namespace farsim
