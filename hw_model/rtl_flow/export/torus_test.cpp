#include "export/torus_test.hpp"

#include <fmt/core.h>

#include <limits>

#include "cosim/whole_nodes.hpp"
#include "export/fixed_files.hpp"
#include "export/hex.hpp"
#include "node/node_cycles.hpp"

namespace farsim {
namespace {

std::string writes_text(std::span<const HostWrite> writes) {
  std::string text;
  for (const HostWrite& write : writes) text += fmt::format("{:08x} {:x}\n", write.address, write.data);
  return text;
}

std::string forces_text(const NodeImage& image, std::span<const AtomResult> results, int bits) {
  std::string text;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const AtomResult& result = results[i];
    const std::array<Word, 4> words{result.force[0], result.force[1], result.force[2], result.energy};
    text += fmt::format("{:08x} {}", image.results[i], hex_line(packed(words, bits)));
  }
  return text;
}

std::string constant(std::string_view name, std::int64_t value, std::string_view meaning = "") {
  return fmt::format("localparam int {} = {};{}{}\n", name,
                     std::min<std::int64_t>(value, std::numeric_limits<int>::max()), meaning.empty() ? "" : "  // ",
                     meaning);
}

std::string link_constants(const MachineConfig& machine) {
  constexpr std::int64_t kTicks = 256;
  const Clock clock(machine.clock_ghz);
  const LinkConfig& link = machine.link;
  std::string text = constant("TicksInCycle", kTicks);
  for (const int axis : kAxes) {
    const char name = "XYZ"[axis];
    const Time packet = link.largest_packet_bytes() * byte_time(link, axis);
    text += constant(fmt::format("Size{}", name), machine.torus[axis]) +
            constant(fmt::format("HopCycles{}", name), std::max<Cycles>(1, clock.cycles_in(hop_time(link, axis)) - 1),
                     "Without the router's own cycle.") +
            constant(fmt::format("PacketTicks{}", name), std::max(kTicks, kTicks * packet / clock.period()));
  }
  return text;
}

/// The widths of torus_node's ports, which it derives from its parameters.
std::string port_constants(const Design& design) {
  constexpr std::int64_t kTotalBits = 64;
  const auto of = [&](const char* parameter) { return design.parameters.at(parameter); };
  return constant("PacketBits", kHeaderBits + of("PayloadBits")) + constant("ResultBits", 4 * of("ForceBits")) +
         constant("ResponseBits", std::max({of("Banks") * of("GridBits"), kTotalBits, 4 * of("ForceBits")}));
}

}  // namespace

ExportedTest torus_test(const std::string& name, const Config& config, Machine& machine, const RunRequest& request,
                        Time model_time) {
  const NodeState& any = machine.node(0).state();
  const ProgramMap map(*any.memory.whole, any.commons.machine);
  const int force_bits = config.precision.force_bits;

  ExportedTest test;
  test.name = name;
  test.shared_modules = {"cable.sv", "host.sv"};
  std::vector<NodeImage> images;
  std::int64_t results = 0;
  std::int64_t most_accesses = 0;
  for (NodeId node = 0; node < map.program.torus.nodes(); ++node) {
    NodeMemory at_start;
    at_start.load(map.program, node);
    at_start.reset(request, node);
    const NodeImage image = make_image(map, node, at_start);
    test.files.push_back({fmt::format("node{}.program.hex", node), writes_text(image.program)});
    test.files.push_back({fmt::format("node{}.data.hex", node), writes_text(image.data)});
    test.files.push_back(
        {fmt::format("node{}.forces.hex", node), forces_text(image, machine.results(node), force_bits)});
    results += std::ssize(image.results);
    most_accesses =
        std::max(most_accesses, std::ssize(image.program) + std::ssize(image.data) + std::ssize(image.results));
    images.emplace_back().sizes = image.sizes;
  }
  test.design = node_design(config, map.program, images);
  test.cycles = Clock(config.machine.clock_ghz).cycles_in(model_time);
  test.checked_bits = results * 4 * force_bits;

  test.files.push_back({"testbench.sv", fixed_file("torus_testbench.sv").text});
  test.files.push_back(
      {"torus.svh",
       fmt::format("localparam Name = \"{}\";\n", name) + link_constants(config.machine) + port_constants(test.design) +
           constant("Results", results, "One for each atom on each mesh.") + constant("ModelCycles", test.cycles) +
           constant("MostCycles", 10 * (most_accesses + test.cycles), "After these, the torus counts as hung.")});
  return test;
}

}  // namespace farsim
