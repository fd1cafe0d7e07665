#include "cli/silicon_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/summary_parts.hpp"

namespace farsim {
namespace {

/// The largest parts first.
std::string shares_text(const Silicon::Parts& parts, double total) {
  constexpr std::size_t kShown = 4;
  std::vector<std::pair<std::string, double>> sorted(parts.begin(), parts.end());
  std::ranges::stable_sort(sorted, {}, [](const auto& part) { return -part.second; });
  std::vector<std::string> shares;
  for (const auto& [name, value] : sorted) {
    if (value > 0 && shares.size() < kShown)
      shares.push_back(fmt::format("{} {:.0f}%", spaced(name), 100 * value / total));
  }
  return fmt::format("{}", fmt::join(shares, ", "));
}

}  // namespace

std::string silicon_lines(const Silicon& silicon, const Process& process) {
  const std::string for_a_us =
      silicon.joules_per_us ? fmt::format(" a step, or {:.4g} kJ a simulated µs", 1e-3 * *silicon.joules_per_us) : "";
  return headed("Area", fmt::format("{:.4g} mm² in {} ({}); it reaches {:.3g} GHz", silicon.mm2, process.name,
                                    shares_text(silicon.mm2_by_part, silicon.mm2), silicon.max_clock_ghz)) +
         headed("Power", fmt::format("{:.4g} W a node ({}); the machine takes {:.6g} µJ{}", silicon.node_watts,
                                     shares_text(silicon.microjoules_by_part, silicon.microjoules), silicon.microjoules,
                                     for_a_us));
}

}  // namespace farsim
