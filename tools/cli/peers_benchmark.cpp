#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "bench/peers.hpp"
#include "cli/benchmark.hpp"
#include "cli/read_system.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"

namespace farsim {
namespace {

Json json_of(const PeerRatio& row) {
  const Spread ratio = row.ratio();
  return {{"name", row.name},
          {"work", row.work},
          {"peer", row.peer},
          {"time_ratio", {{"median", ratio.median}, {"least", ratio.least}, {"most", ratio.most}}},
          {"seconds", row.own_seconds},
          {"peer_seconds", row.peer_seconds}};
}

std::string text_of(const PeerRatio& row) {
  const Spread ratio = row.ratio();
  const std::string verdict =
      ratio.median < 1
          ? fmt::format("{:.2f} times as fast ({:.2f} to {:.2f})", 1 / ratio.median, 1 / ratio.most, 1 / ratio.least)
          : fmt::format("{:.2f} times as long ({:.2f} to {:.2f})", ratio.median, ratio.least, ratio.most);
  return fmt::format("\n{:<13}{}\n{:>10.1f} ms  {}\n{:>10.1f} ms  {}\n", row.name, verdict,
                     1000 * spread_of(row.own_seconds).median, row.work, 1000 * spread_of(row.peer_seconds).median,
                     row.peer);
}

int run_peers(const Arguments& arguments, const Config& config) {
  PeerOptions options;
  options.rounds = static_cast<int>(arguments.integer("rounds", 1, 1000).value_or(options.rounds));
  options.only = arguments.all("only");
  options.booksim = arguments.text("booksim");
  options.farsim = std::filesystem::read_symlink("/proc/self/exe");
  options.progress = terminal_progress();
  const System system = read_system(config, SystemUse::host);

  Json document = document_for(config);
  std::string text =
      system_lines(facts_of(system)) +
      headed("Ratios", fmt::format("the median of {} rounds, then the least and the most", options.rounds));
  for (const PeerRatio& row : measure_peers(config, system, options)) {
    document["ratios"].push_back(json_of(row));
    text += text_of(row);
  }
  if (!options.booksim && options.only.empty()) text += "\ntraffic      not measured: give --booksim PROGRAM\n";
  print(arguments.has("json") ? json_text(document) : text);
  return kExitDone;
}

}  // namespace

Benchmark peers_benchmark() { return {"peers", {"booksim", "rounds", "only"}, run_peers}; }

}  // namespace farsim
