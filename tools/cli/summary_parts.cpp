#include "cli/summary_parts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "settings/keys.hpp"

namespace farsim {

std::string with_commas(std::int64_t count) {
  std::string text = std::to_string(count);
  for (auto place = std::ssize(text) - 3; place > 0; place -= 3) text.insert(text.begin() + place, ',');
  return text;
}

std::string error_text(const std::optional<double>& error) { return error ? fmt::format("{:.2e}", *error) : "-"; }

std::string spaced(std::string name) {
  std::replace(name.begin(), name.end(), '_', ' ');
  return name;
}

std::string headed(const std::string& heading, const std::string& text) {
  return fmt::format("{:<9}{}\n", heading, text);
}

std::string system_lines(const SystemSummary& system) {
  std::string cell = "in vacuum";
  if (system.cell) {
    const Vec3 lengths = system.cell->lengths();
    cell = fmt::format("{}cell {:.5g} x {:.5g} x {:.5g} Å", system.cell->is_rectangular() ? "" : "skewed ", lengths[0],
                       lengths[1], lengths[2]);
  }
  const double net_charge = std::round(system.net_charge * 1e4) / 1e4 + 0.0;  // Adding zero turns -0 into 0.
  return headed("System", system.description) +
         headed("", fmt::format("{} atoms, net charge {:g}, {} excluded pairs, {}", with_commas(system.atoms),
                                net_charge, with_commas(system.excluded_pairs), cell));
}

std::string method_line(const MethodConfig& method) {
  std::string text = method_of(method).title(method);
  if (method.spread.sigma_spacings && method.spread.window != Window::gaussian)
    text += method.spread.window == Window::kaiser ? ", Kaiser window" : ", tapered window";
  text += fmt::format(", cutoff {:g} Å", method.cutoff);
  if (method.grid) text += ", grid " + to_string(*method.grid);
  if (method.grid && method.spread.support) text += fmt::format(", support {}", *method.spread.support);
  return headed("Method", text);
}

std::string machine_line(const MachineConfig& machine) {
  return headed("Machine",
                fmt::format("{} torus at {:g} GHz; links of {:g} Gb/s and {:g} ns a hop; {:g} ns at each endpoint",
                            to_string(machine.torus), machine.clock_ghz, machine.link.gbps, machine.link.hop_ns,
                            machine.endpoint_ns));
}

std::string traffic_line(const RunRecord& record) {
  return headed("Traffic",
                fmt::format("{} packet-hops, {} bytes", with_commas(record.packet_hops), with_commas(record.bytes)));
}

}  // namespace farsim
