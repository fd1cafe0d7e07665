#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/progress.hpp"
#include "network/network.hpp"

namespace farsim {

/// Where each node sends its packets.
enum class Pattern {
  uniform,    ///< To any other node alike.
  neighbour,  ///< One step up along every axis.
  tornado,    ///< Just short of half way round along every axis, so that only one direction carries load.
};

/// Throws InputError, listing the names.
Pattern pattern_named(std::string_view name);
std::string_view name_of(Pattern pattern);

/// A slot is the time of one largest packet on a link that is not slowed down.
Time slot_time(const LinkConfig& link);

struct TrafficOptions {
  Pattern pattern = Pattern::uniform;
  /// Each is the chance that a node sends a largest packet in a slot. If empty, tenths of the ideal load.
  std::vector<double> loads;
  int slots =
      3000;  ///< For each load. The middle third is measured; the others grow if the network needs longer to fill.
  std::uint64_t seed = 1;
};

/// A third of the slots, or more if the network needs that to fill: its longest way, there and back for the credits.
std::int64_t warm_up_slots(const MachineConfig& machine, int slots);

struct LoadPoint {
  double offered_load = 0;
  double accepted_load = 0;  ///< Packets that arrived, for each node and slot.
  /// From the send, so with the wait at the source. Empty if no packet was sent while measuring.
  std::optional<double> mean_latency_ns;
  std::optional<double> max_latency_ns;
};

struct TrafficResult {
  double zero_load_ns = 0;  ///< The mean latency of a lone packet, from the closed form.
  double ideal_load = 0;    ///< At which the busiest link, or an endpoint, would be full; 1 at most.
  std::vector<LoadPoint> points;
  std::optional<double> saturation_load;
  Time total{};     ///< Summed over the loads, each to its last arrival.
  Traffic traffic;  ///< Packet-hops and bytes, summed over the loads.
};

/// Latency against load, under seeded synthetic traffic. Throws InputError if the pattern sends nothing on this torus.
TrafficResult measure_traffic(const MachineConfig& machine, const TrafficOptions& options,
                              const Progress& progress = {});

/// The offered load at which latency is three times its zero-load value, interpolated between the points on either
/// side. Empty if no point gets there. The points stand in the order of their loads.
std::optional<double> saturation_load(const std::vector<LoadPoint>& points, double zero_load_ns);

}  // namespace farsim
