#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "bench/ping.hpp"
#include "cli/benchmark.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"

namespace farsim {
namespace {

int run_ping(const Arguments& arguments, const Config& config) {
  const PingOptions options{static_cast<int>(arguments.integer("hops", 1, 1000).value_or(1)),
                            static_cast<int>(arguments.integer("bytes", 1, 1 << 24).value_or(1))};
  const PingResult result = ping(config.machine, options);
  if (arguments.has("json")) {
    Json document = benchmark_json(config, result.total, result.traffic);
    document["message"] = {{"hops", options.hops}, {"payload_bytes", options.payload_bytes}};
    print(json_text(document));
  } else {
    print(machine_line(config.machine) +
          headed("Ping", fmt::format("{:.1f} ns from end to end, for a {}-byte payload on a {}-hop path",
                                     to_ns(result.total), options.payload_bytes, options.hops)));
  }
  return kExitDone;
}

}  // namespace

Benchmark ping_benchmark() { return {"ping", {"hops", "bytes"}, run_ping}; }

}  // namespace farsim
