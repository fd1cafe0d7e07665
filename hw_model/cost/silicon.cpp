#include "cost/silicon.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace farsim {
namespace {

constexpr std::string_view kClockWarning = "machine.clock_ghz is ";

/// No RTL has less than the least depth. Each stage that is missing from it is taken to lengthen the longest one.
double ghz_at(const Staging& staging, int depth, const Process& process) {
  const int extra = depth - staging.least_depth;
  const double fo4 =
      extra < 0 ? staging.fo4.front() * (1 - extra) : staging.fo4[std::min<std::size_t>(extra, staging.fo4.size() - 1)];
  return 1000 / (fo4 * process.fo4_ps);
}

const Staging& slowest(const std::vector<Staging>& stagings, const Process& process) {
  return *std::ranges::min_element(stagings, {}, [&](const Staging& one) { return ghz_at(one, one.depth, process); });
}

/// A bit costs what it does in a memory of 64-bit words with the same depth. That is a power of the size between the
/// three sizes that a process gives, and goes with the square root beyond them.
double access_pj_per_bit(double depth, const Process& process) {
  const double kib = depth * 8 / 1024;
  const auto between = [kib](double low_kib, double low_pj, double high_kib, double high_pj) {
    return low_pj * std::pow(high_pj / low_pj, std::log(kib / low_kib) / std::log(high_kib / low_kib));
  };
  const double pj = kib < 8      ? process.access_8kib_pj * std::sqrt(kib / 8)
                    : kib < 32   ? between(8, process.access_8kib_pj, 32, process.access_32kib_pj)
                    : kib < 1024 ? between(32, process.access_32kib_pj, 1024, process.access_1mib_pj)
                                 : process.access_1mib_pj * std::sqrt(kib / 1024);
  return pj / 64;
}

Silicon::Parts area_mm2(const RunCounts& counts, const Process& process) {
  const auto sram = [&](double bits, double columns) {
    return 1e-6 * (bits * process.cell_um2 / process.memory_density + columns * process.column_um2);
  };
  return {{"logic", 1e-6 * counts.logic_gates * process.gate_um2 / process.logic_density},
          {"memory", sram(counts.memory_bits, counts.memory_columns)},
          {"buffers", sram(counts.buffer_bits, counts.buffer_columns)},
          {"links", counts.link_gbps * process.link_mm2_per_gbps}};
}

Silicon::Parts energy_pj(const RunCounts& counts, const Process& process) {
  Silicon::Parts pj;
  for (const std::string& part : energy_parts()) pj[part] = 0;
  for (const EventTotal& event : counts.events) {
    pj[event.part] += event.count * (1e-3 * event.gates * process.gate_fj +
                                     event.memory_bits * access_pj_per_bit(event.memory_depth, process));
  }
  const double node_ns = counts.nodes * counts.ns;
  const double leakage_nw = counts.logic_gates * process.gate_leakage_nw +
                            (counts.memory_bits + counts.buffer_bits) * process.cell_leakage_nw;
  pj["router"] += counts.link_bytes * process.router_pj_per_byte;
  // A serial link sends all the time, whether or not it has data.
  pj["links"] = 8 * counts.link_bytes * process.link_pj_per_bit;
  pj["idle_links"] = std::max(0.0, node_ns * counts.link_gbps * process.link_pj_per_bit - pj["links"]);
  pj["clock"] = 1e-3 * node_ns * counts.clock_ghz * counts.flip_flops * process.clock_fj;
  pj["leakage"] = 1e-6 * node_ns * leakage_nw;
  return pj;
}

}  // namespace

std::vector<std::string> area_parts() { return {"logic", "memory", "buffers", "links"}; }

std::vector<std::string> energy_parts() {
  std::vector<std::string> names = event_parts();
  names.insert(names.end(), {"links", "idle_links", "clock", "leakage"});
  return names;
}

Silicon priced(const RunCounts& counts, const Process& process) {
  Silicon silicon;
  silicon.mm2_by_part = area_mm2(counts, process);
  for (const auto& [part, mm2] : silicon.mm2_by_part) silicon.mm2 += mm2;
  for (const auto& [part, pj] : energy_pj(counts, process))
    silicon.microjoules += silicon.microjoules_by_part[part] = 1e-6 * pj;
  if (counts.ns > 0) silicon.node_watts = 1e3 * silicon.microjoules / (counts.nodes * counts.ns);
  if (counts.simulated_fs > 0) silicon.joules_per_us = 1e3 * silicon.microjoules / counts.simulated_fs;
  const Staging& limit = slowest(counts.stagings, process);
  silicon.max_clock_ghz = ghz_at(limit, limit.depth, process);
  silicon.slowest_block = limit.block;
  return silicon;
}

int depth_for(const Staging& staging, double clock_ghz, const Process& process) {
  int depth = staging.least_depth;
  while (depth + 1 < staging.least_depth + std::ssize(staging.fo4) && ghz_at(staging, depth, process) < clock_ghz)
    ++depth;
  return depth;
}

std::optional<std::string> clock_warning(const RunCounts& counts, const Process& process) {
  const Staging& limit = slowest(counts.stagings, process);
  const double reached = ghz_at(limit, limit.depth, process);
  if (counts.clock_ghz <= reached) return std::nullopt;

  std::vector<Staging> deeper = counts.stagings;
  std::vector<std::string> raises;
  for (Staging& staging : deeper) {
    const int depth = depth_for(staging, counts.clock_ghz, process);
    if (depth <= staging.depth) continue;
    raises.push_back(fmt::format("machine.{}.depth to {}", staging.block, depth));
    staging.depth = depth;
  }
  std::string text =
      fmt::format("{}{:g}, but in {} the {} block reaches only {:.3g} GHz (cost.max_clock_ghz): ", kClockWarning,
                  counts.clock_ghz, process.name, limit.block, reached);
  if (!raises.empty()) text += "raise " + listed(raises, "and");
  const Staging& last = slowest(deeper, process);
  if (const double most = ghz_at(last, last.depth, process); most < counts.clock_ghz) {
    text +=
        fmt::format("{}no {} gives more than {:.3g} GHz, so lower the clock or take a faster machine.process",
                    raises.empty() ? "" : "; ", last.depth > 0 ? "machine." + last.block + ".depth" : "depth", most);
  }
  return text;
}

bool is_clock_warning(const std::string& warning) { return warning.starts_with(kClockWarning); }

}  // namespace farsim
