#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "bench/booksim.hpp"
#include "cli/benchmark.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/stopwatch.hpp"

namespace farsim {
namespace {

TrafficOptions options_of(const Arguments& arguments) {
  TrafficOptions options;
  options.pattern = pattern_named(arguments.text("pattern").value_or("uniform"));
  for (const std::string& load : arguments.all("load"))
    options.loads.push_back(*Arguments{{}, {{"load", {load}}}}.number("load", 0, 1));
  options.slots = static_cast<int>(arguments.integer("slots", 3, 100'000'000).value_or(options.slots));
  options.seed = seed_of(arguments);
  return options;
}

Json curve_json(const TrafficResult& curve) {
  Json points = Json::array();
  for (const LoadPoint& point : curve.points) {
    points.push_back({{"offered_load", point.offered_load},
                      {"accepted_load", point.accepted_load},
                      {"mean_latency_ns", or_null(point.mean_latency_ns)},
                      {"max_latency_ns", or_null(point.max_latency_ns)}});
  }
  return {{"zero_load_ns", curve.zero_load_ns},
          {"ideal_load", curve.ideal_load},
          {"saturation_load", or_null(curve.saturation_load)},
          {"points", points}};
}

std::string saturation_text(const TrafficResult& curve) {
  if (!curve.saturation_load) return "no load reached three times the zero-load latency";
  if (*curve.saturation_load < curve.points.front().offered_load)
    return "even the lowest load is past three times the zero-load latency";
  return fmt::format("three times the zero-load latency at a load of {:.3f}", *curve.saturation_load);
}

std::string latency_text(const std::optional<double>& ns) { return ns ? fmt::format("{:.1f}", *ns) : "-"; }

std::string curve_text(const std::string& simulator, const TrafficResult& curve) {
  std::string text =
      fmt::format("\n{:<9}{:>8}{:>10}{:>10}{:>11}\n", simulator, "offered", "accepted", "mean, ns", "worst, ns");
  for (const LoadPoint& point : curve.points) {
    text += fmt::format("{:>17.3f}{:>10.3f}{:>10}{:>11}\n", point.offered_load, point.accepted_load,
                        latency_text(point.mean_latency_ns), latency_text(point.max_latency_ns));
  }
  return text + headed("", saturation_text(curve));
}

int run_traffic(const Arguments& arguments, const Config& given) {
  Config config = given;
  const std::optional<std::string> booksim = arguments.text("booksim");
  if (booksim) {
    const std::string speedup = "machine.link.router_speedup";
    if (arguments.has("machine") || config.user_keys.size() > config.user_keys.count(speedup))
      throw InputError("--booksim runs both simulators on one fixed network: leave out all settings but " + speedup);
    config.machine = machine_like_booksim();
    config.machine.link.router_speedup = given.machine.link.router_speedup;
  }
  const TrafficOptions options = options_of(arguments);
  const Stopwatch stopwatch;
  const TrafficResult result = measure_traffic(config.machine, options, terminal_progress());
  const double seconds = stopwatch.seconds();
  std::optional<TrafficResult> peer;
  if (booksim) peer = booksim_curve(*booksim, options, result, terminal_progress());

  if (arguments.has("json")) {
    Json document = benchmark_json(config, result.total, result.traffic);
    document["pattern"] = name_of(options.pattern);
    document["curve"] = curve_json(result);
    if (peer) document["booksim_curve"] = curve_json(*peer);
    document["wall_seconds"] = {{"machine", seconds}};
    print(json_text(document));
  } else {
    print(machine_line(config.machine) +
          headed("Traffic", fmt::format("{}; {:.1f} ns at zero load; the busiest link is full at a load of {:.3f}",
                                        name_of(options.pattern), result.zero_load_ns, result.ideal_load)) +
          curve_text("farsim", result) + (peer ? curve_text("BookSim", *peer) : ""));
  }
  return kExitDone;
}

}  // namespace

Benchmark traffic_benchmark() { return {"traffic", {"pattern", "load", "slots", "seed", "booksim"}, run_traffic}; }

}  // namespace farsim
