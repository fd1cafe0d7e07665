#include "bench/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/errors.hpp"
#include "core/host_memory.hpp"
#include "core/random.hpp"
#include "network/link.hpp"
#include "network/simulation.hpp"

namespace farsim {
namespace {

constexpr int kMaxSlots = 100'000'000;
constexpr std::array<std::string_view, 3> kPatternNames{"uniform", "neighbour", "tornado"};

/// How far up a ring the patterns go that are not random.
int shift_along(Pattern pattern, int size) { return pattern == Pattern::neighbour ? 1 % size : (size + 1) / 2 - 1; }

/// The mean number of links that a packet takes along an axis.
double mean_hops(Pattern pattern, const Torus& torus, int axis) {
  const int size = torus.size()[axis];
  if (pattern != Pattern::uniform) return shift_along(pattern, size);
  const int ring_sum = size * size / 4;
  return static_cast<double>(ring_sum) / size * torus.nodes() / std::max(1, torus.nodes() - 1);
}

void fill_closed_forms(const MachineConfig& machine, Pattern pattern, TrafficResult& result) {
  const Torus torus(machine.torus);
  const double slot_ns = to_ns(slot_time(machine.link));
  result.ideal_load = slot_ns / std::max(slot_ns, machine.packet_ns);
  result.zero_load_ns = 2 * machine.endpoint_ns;
  for (const int axis : kAxes) {
    const double hops = mean_hops(pattern, torus, axis);
    if (hops == 0) continue;
    const int ways = pattern == Pattern::uniform || machine.torus[axis] == 2 ? 2 : 1;
    const double link_rate = (1 - machine.link.background_load) / machine.link.axis_slowdown[axis];
    result.ideal_load = std::min(result.ideal_load, link_rate * ways / hops);
    result.zero_load_ns += hops * to_ns(hop_time(machine.link, axis));
  }

  // A packet is as slow as the slowest link that it takes. Count the destinations for each set of axes.
  double weight = 0;
  double slowdown = 0;
  for (unsigned axes = 1; axes < 8; ++axes) {
    double count = 1;
    double slowest = 1;
    for (const int axis : kAxes) {
      const bool used = (axes >> axis & 1U) != 0;
      if (pattern == Pattern::uniform) count *= used ? machine.torus[axis] - 1 : 1;
      if (pattern != Pattern::uniform && used != (mean_hops(pattern, torus, axis) > 0)) count = 0;
      if (used) slowest = std::max(slowest, machine.link.axis_slowdown[axis]);
    }
    weight += count;
    slowdown += count * slowest;
  }
  if (weight == 0) {
    throw InputError(fmt::format("{} traffic sends nothing on a {} torus: enlarge machine.torus", name_of(pattern),
                                 to_string(machine.torus)));
  }
  result.zero_load_ns += slot_ns * slowdown / weight;
}

void check_options(const TrafficOptions& options) {
  if (options.slots < 3 || options.slots > kMaxSlots) {
    throw InputError(fmt::format("--slots is {}, but must be 3 to {}", options.slots, kMaxSlots));
  }
  for (const double load : options.loads) {
    if (!(load > 0 && load <= 1))
      throw InputError(fmt::format("--load is {}, but must be above 0 and at most 1", load));
  }
}

/// The source and the sink of every node. A packet's tag is the slot in which it was sent.
class LoadDriver : PacketSink {
 public:
  LoadDriver(const MachineConfig& machine, const TrafficOptions& options)
      : options_(options),
        torus_(machine.torus),
        slot_time_(slot_time(machine.link)),
        packet_bytes_(static_cast<std::uint16_t>(machine.link.largest_packet_bytes())),
        first_measured_(static_cast<std::uint32_t>(warm_up_slots(machine, options.slots))),
        end_measured_(first_measured_ + options.slots / 3),
        slots_(end_measured_ + first_measured_ + options.slots % 3),
        network_(machine),
        timer_([this] { send_slot(); }) {
    for (NodeId node = 0; node < torus_.nodes(); ++node) network_.attach(node, *this);
  }

  /// Adds a point to the result.
  void run(double load, const Progress& progress, TrafficResult& result) {
    run_ = {load, &progress, Random(options_.seed), Simulation::now()};
    network_.begin_run(run_.start);
    timer_.wake_at(run_.start);
    simulation_.run();

    LoadPoint& point = result.points.emplace_back();
    point.offered_load = load;
    point.accepted_load = static_cast<double>(run_.accepted) / torus_.nodes() / (end_measured_ - first_measured_);
    if (run_.measured > 0) {
      point.mean_latency_ns =
          to_ns(Time{1}) * static_cast<double>(run_.latency_sum) / static_cast<double>(run_.measured);
      point.max_latency_ns = to_ns(run_.max_latency);
    }
    const Traffic traffic = network_.traffic();
    result.total += run_.last_arrival;
    result.traffic.packet_hops += traffic.packet_hops;
    result.traffic.bytes += traffic.bytes;
  }

 private:
  struct Run {
    double load = 0;
    const Progress* progress = nullptr;
    Random random{0};
    Time start{};
    std::uint32_t slot = 0;
    std::int64_t accepted = 0;
    std::int64_t measured = 0;
    __int128 latency_sum = 0;  ///< In femtoseconds, so that the order of the sinks cannot show.
    Time max_latency{};
    Time last_arrival{};
  };

  NodeId destination_of(NodeId source) {
    if (options_.pattern == Pattern::uniform) {
      return (source + run_.random.between(1, torus_.nodes() - 1)) % torus_.nodes();
    }
    for (const int axis : kAxes)
      source = torus_.neighbour(source, axis, shift_along(options_.pattern, torus_.size()[axis]));
    return source;
  }

  void send_slot() {
    const Time now = Simulation::now();
    for (NodeId node = 0; node < torus_.nodes(); ++node) {
      if (run_.random.uniform() >= run_.load) continue;
      network_.send({node, Route::to(destination_of(node)), run_.slot, 1, packet_bytes_, packet_bytes_}, now);
    }
    (*run_.progress)("traffic", static_cast<double>(run_.slot) / slots_);
    if (++run_.slot < slots_) timer_.wake_at(run_.start + run_.slot * slot_time_);
  }

  void receive(std::span<const Arrival> arrivals) override {
    for (const Arrival& arrival : arrivals) {
      const Time time = arrival.time - run_.start;
      run_.last_arrival = std::max(run_.last_arrival, time);
      if (time >= first_measured_ * slot_time_ && time < end_measured_ * slot_time_) ++run_.accepted;
      if (arrival.tag < first_measured_ || arrival.tag >= end_measured_) continue;
      const Time latency = time - arrival.tag * slot_time_;
      ++run_.measured;
      run_.latency_sum += latency.count();
      run_.max_latency = std::max(run_.max_latency, latency);
    }
  }

  const TrafficOptions& options_;
  Torus torus_;
  Time slot_time_;
  std::uint16_t packet_bytes_;
  std::uint32_t first_measured_;
  std::uint32_t end_measured_;
  std::uint32_t slots_;  ///< The load goes on for as long again as it took to warm up.
  Simulation simulation_;
  Network network_;
  Timer timer_;
  Run run_;
};

}  // namespace

Pattern pattern_named(std::string_view name) {
  const auto* const found = std::find(kPatternNames.begin(), kPatternNames.end(), name);
  if (found == kPatternNames.end()) {
    throw InputError(fmt::format("--pattern is '{}', but must be uniform, neighbour or tornado", name));
  }
  return static_cast<Pattern>(found - kPatternNames.begin());
}

std::string_view name_of(Pattern pattern) { return kPatternNames.at(static_cast<std::size_t>(pattern)); }

Time slot_time(const LinkConfig& link) {
  LinkConfig full_speed = link;
  full_speed.axis_slowdown = {1, 1, 1};
  return link.largest_packet_bytes() * byte_time(full_speed, 0);
}

std::int64_t warm_up_slots(const MachineConfig& machine, int slots) {
  Time longest = 2 * from_ns(machine.endpoint_ns);
  for (const int axis : kAxes) longest += machine.torus[axis] / 2 * hop_time(machine.link, axis);
  const std::int64_t filling = 2 * longest / slot_time(machine.link) + 1;
  if (filling > kMaxSlots / 100) {
    throw InputError(
        fmt::format("the network would take {} slots to fill, and the limit is {}: lower machine.link.hop_ns, "
                    "machine.endpoint_ns or machine.link.gbps",
                    filling, kMaxSlots / 100));
  }
  return std::max<std::int64_t>(slots / 3, filling);
}

TrafficResult measure_traffic(const MachineConfig& machine, const TrafficOptions& options, const Progress& progress) {
  check_options(options);
  TrafficResult result;
  fill_closed_forms(machine, options.pattern, result);
  std::vector<double> loads = options.loads;
  for (int tenths = 1; options.loads.empty() && tenths <= 10; ++tenths)
    loads.push_back(result.ideal_load * tenths / 10);
  std::sort(loads.begin(), loads.end());

  // Past saturation, packets pile up at their sources. Assume that half of the ideal load gets through.
  constexpr double kBytesAPacket = 100;
  const std::int64_t slots = 2 * warm_up_slots(machine, options.slots) + options.slots / 3;
  const double backlog =
      std::max(0.0, loads.back() - result.ideal_load / 2) * static_cast<double>(slots * product(machine.torus));
  require_memory(std::llround(kBytesAPacket * backlog), "the traffic");

  LoadDriver driver(machine, options);
  for (const double load : loads) {
    const Progress of_one_load([&](std::string_view work, double share) {
      progress(work, (static_cast<double>(result.points.size()) + share) / static_cast<double>(loads.size()));
    });
    driver.run(load, of_one_load, result);
  }
  result.saturation_load = saturation_load(result.points, result.zero_load_ns);
  return result;
}

std::optional<double> saturation_load(const std::vector<LoadPoint>& points, double zero_load_ns) {
  const double limit = 3 * zero_load_ns;
  double load = 0;
  double latency = zero_load_ns;
  for (const LoadPoint& point : points) {
    if (!point.mean_latency_ns) continue;
    if (*point.mean_latency_ns >= limit) {
      return load + (point.offered_load - load) * (limit - latency) / (*point.mean_latency_ns - latency);
    }
    load = point.offered_load;
    latency = *point.mean_latency_ns;
  }
  return std::nullopt;
}

}  // namespace farsim
