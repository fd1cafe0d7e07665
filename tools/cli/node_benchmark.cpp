#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/benchmark.hpp"
#include "cli/present.hpp"
#include "cli/terminal.hpp"
#include "settings/keys.hpp"
#include "settings/load.hpp"
#include "verify/node_agreement.hpp"

namespace farsim {
namespace {

constexpr double kMostDifference = 0.05;
constexpr const char* kColumns = "{:>6}  {:<8}{:<13}{:>12}{:>12}{:>12}{:>12}  {}\n";

int run_nodes(const Arguments& arguments, const Config& base) {
  const bool as_json = arguments.has("json");
  const std::uint64_t first = seed_of(arguments);
  const std::int64_t count = arguments.integer("designs", 1, 10'000).value_or(20);
  Json document = document_for(base);
  Verdict verdict;
  if (!as_json)
    print(
        fmt::format(kColumns, "seed", "torus", "solver", "bytes/cycle", "model, ns", "RTL, ns", "difference", "bits"));
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    std::vector<std::string> settings = random_design(seed);
    std::erase_if(settings, [&](const std::string& setting) {
      return base.user_keys.contains(setting.substr(0, setting.find('=')));
    });
    const NodeAgreement both = compare_with_rtl(with_settings(base, settings), RtlSources::current());
    const Config& config = both.model.config;
    const double model_ns = to_ns(both.model.machine->record.total);
    const double rtl_ns = to_ns(both.rtl.machine->record.total);
    const std::string difference = fmt::format("{:+.1f}%", 100 * both.difference());
    if (!both.has_same_bits()) verdict.fail(Status::mismatch, fmt::format("design {} has other bits in RTL", seed));
    if (std::abs(both.difference()) > kMostDifference)
      verdict.fail(Status::inaccurate,
                   fmt::format("the model's time for design {} is {} from the RTL's", seed, difference));
    document["designs"].push_back({{"seed", seed},
                                   {"settings", settings},
                                   {"model_ns", model_ns},
                                   {"rtl_ns", rtl_ns},
                                   {"same_bits", both.has_same_bits()}});
    if (as_json) continue;
    print(fmt::format(kColumns, seed, to_string(config.machine.torus), name_of(*config.method.solver),
                      config.machine.memory_bytes_per_cycle, fmt::format("{:.1f}", model_ns),
                      fmt::format("{:.1f}", rtl_ns), difference, both.has_same_bits() ? "same" : "differ"));
  }
  document["check"] = verdict_json(verdict);
  if (as_json) print(json_text(document));
  return conclude(verdict);
}

}  // namespace

Benchmark node_benchmark() { return {"node", {"seed", "designs"}, run_nodes}; }

}  // namespace farsim
