#include "bench/booksim.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdlib>

#include "core/errors.hpp"
#include "network/link.hpp"
#include "os/files.hpp"
#include "os/temporary_folder.hpp"
#include "os/tool.hpp"
#include "settings/load.hpp"

namespace farsim {
namespace {

// With these settings, a packet takes 4 + 3 * links cycles in BookSim. Its cycle is one of our slots.
constexpr double kHopSlots = 3;
constexpr double kEndpointSlots = 1.5;

std::string booksim_settings(const MachineConfig& machine, const BookSimOptions& options) {
  return fmt::format(
      "topology = torus; k = {}; n = 3; routing_function = dim_order; num_vcs = {}; vc_buf_size = {};\n"
      "packet_size = 1; routing_delay = 0; speculative = 1; internal_speedup = 2.0;\n"
      "traffic = {}; injection_rate = {:f}; seed = {};\n"
      "sample_period = {}; warmup_periods = 1; max_samples = 2; latency_thres = -1.0;\n",
      machine.torus[0], kVirtualChannels, machine.link.buffer_slots(),
      options.pattern == Pattern::neighbour ? "neighbor" : name_of(options.pattern), options.load, options.seed,
      warm_up_slots(machine, options.slots));
}

double cpu_seconds(decltype(RUSAGE_SELF) who) {
  rusage usage{};
  getrusage(who, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

std::string output_of(const std::string& binary, const std::string& settings) {
  const TemporaryFolder folder;
  write_files(folder.path(), {{"settings", settings}});
  const std::filesystem::path program = std::filesystem::current_path() / binary;
  // Its exit status means nothing: it is 255 after a good run.
  return try_tool({program.c_str(), ""}, {folder.path() / "settings"}).out;
}

PeerRun run_booksim(const std::string& binary, const MachineConfig& machine, const BookSimOptions& options) {
  PeerRun run;
  const double before = cpu_seconds(RUSAGE_CHILDREN);
  const std::string output = output_of(binary, booksim_settings(machine, options));
  run.cpu_seconds = cpu_seconds(RUSAGE_CHILDREN) - before;

  const auto last_value = [&](std::string_view label) {
    const std::size_t place = output.rfind(label);
    if (place == std::string::npos) {
      throw InputError(fmt::format("{} printed no '{}': give the path of BookSim 2's program", binary, label));
    }
    return std::strtod(output.c_str() + place + label.size(), nullptr);
  };
  run.latency_slots = last_value("Packet latency average =");
  run.accepted_load = last_value("Accepted packet rate average =");
  // BookSim counts the routers on a path, and prints no total. Counting its last, emptying cycles as full favours it.
  run.packet_hops = run.accepted_load * static_cast<double>(product(machine.torus)) * last_value("Time taken is") *
                    (last_value("Hops average =") - 1);
  return run;
}

PeerRun run_farsim(const MachineConfig& machine, const BookSimOptions& options) {
  const double before = cpu_seconds(RUSAGE_SELF);
  const TrafficResult result = measure_traffic(machine, {options.pattern, {options.load}, options.slots, options.seed});
  PeerRun run;
  run.cpu_seconds = cpu_seconds(RUSAGE_SELF) - before;
  run.latency_slots = result.points[0].mean_latency_ns.value_or(0) / to_ns(slot_time(machine.link));
  run.accepted_load = result.points[0].accepted_load;
  run.packet_hops = static_cast<double>(result.traffic.packet_hops);
  return run;
}

}  // namespace

MachineConfig machine_like_booksim() {
  MachineConfig machine = default_config().machine;
  machine.link.gbps = 8.0 * machine.link.largest_packet_bytes() / 3;  // Slots of exactly 3 ns.
  const double slot_ns = to_ns(slot_time(machine.link));
  machine.link.hop_ns = kHopSlots * slot_ns;
  machine.endpoint_ns = kEndpointSlots * slot_ns;
  machine.packet_ns = slot_ns;
  return machine;
}

BookSimComparison compare_with_booksim(const std::string& binary, const BookSimOptions& options) {
  const MachineConfig machine = machine_like_booksim();
  const PeerRun booksim = run_booksim(binary, machine, options);
  return {run_farsim(machine, options), booksim};
}

TrafficResult booksim_curve(const std::string& binary, const TrafficOptions& options, const TrafficResult& own,
                            const Progress& progress) {
  const MachineConfig machine = machine_like_booksim();
  const double slot_ns = to_ns(slot_time(machine.link));
  TrafficResult curve;
  curve.zero_load_ns = own.zero_load_ns;
  curve.ideal_load = own.ideal_load;
  for (const LoadPoint& point : own.points) {
    progress("BookSim", static_cast<double>(curve.points.size()) / static_cast<double>(own.points.size()));
    const PeerRun run =
        run_booksim(binary, machine, {options.pattern, point.offered_load, options.slots, options.seed});
    curve.points.push_back({point.offered_load, run.accepted_load, run.latency_slots * slot_ns, std::nullopt});
    curve.saturation_load = saturation_load(curve.points, curve.zero_load_ns);
    if (curve.saturation_load) break;  // Past it, BookSim takes very long to drain.
  }
  return curve;
}

}  // namespace farsim
