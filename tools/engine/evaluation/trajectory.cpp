#include "evaluation/trajectory.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/errors.hpp"

namespace farsim {
namespace {

Errors errors_of(const Result& result) { return result.accuracy ? result.accuracy->errors : Errors{}; }

std::optional<double> total_ns_of(const Result& result) {
  return result.machine ? std::optional(to_ns(result.machine->time())) : std::nullopt;
}

auto badness(const Result& result) {
  return std::tuple(result.verdict.status, errors_of(result).total, total_ns_of(result));
}

void add_frame(Result result, TrajectoryResult& all) {
  all.failed += result.verdict.status == Status::ok ? 0 : 1;
  all.error.add(errors_of(result).total);
  all.arithmetic_error.add(errors_of(result).arithmetic);
  all.total_ns.add(total_ns_of(result));
  if (const std::optional<BitResults>& bits = result.bits)
    all.least_spare_bits = std::min(all.least_spare_bits.value_or(bits->spare_bits), bits->spare_bits);
  if (all.count++ == 0 || badness(result) > badness(all.worst)) all.worst = std::move(result);
}

}  // namespace

void Tally::add(const std::optional<double>& value) {
  if (!value) return;
  ++count;
  sum += *value;
  worst = std::max(worst, value);
}

TrajectoryResult evaluate_frames(Config config, const FrameList& frames, const WorkOptions& options,
                                 const FrameEvaluator& evaluate) {
  TrajectoryResult all;
  const std::vector<std::string> warnings = for_each_frame(config.system, frames, [&](int number, const System& frame) {
    // The bar only approaches its end if the count is not known.
    const double total = frames.empty() ? all.count + 100.0 : static_cast<double>(frames.size());
    options.progress(fmt::format("frame {}", number), all.count / total);
    config.system.frame = number;
    ReferenceForces reference(frame, {options.threads, {}});
    try {
      Result result = evaluate(config, reference);
      config = result.config;
      add_frame(std::move(result), all);
    } catch (const InfeasibleError& error) {
      throw InfeasibleError(fmt::format("frame {}: {}", number, error.what()));
    }
  });
  Verdict& verdict = all.worst.verdict;
  for (std::string& failure : verdict.failures)
    failure = fmt::format("frame {}: {}", all.worst.config.system.frame, failure);
  verdict.warnings.insert(verdict.warnings.begin(), warnings.begin(), warnings.end());
  return all;
}

Json trajectory_json(const TrajectoryResult& trajectory) {
  Json document = result_json(trajectory.worst);
  document["frames"] = {{"count", trajectory.count},
                        {"failed", trajectory.failed},
                        {"worst", trajectory.worst.config.system.frame},
                        {"mean_error", or_null(trajectory.error.mean())},
                        {"worst_error", or_null(trajectory.error.worst)},
                        {"mean_arithmetic_error", or_null(trajectory.arithmetic_error.mean())},
                        {"worst_arithmetic_error", or_null(trajectory.arithmetic_error.worst)},
                        {"mean_ns", or_null(trajectory.total_ns.mean())},
                        {"worst_ns", or_null(trajectory.total_ns.worst)},
                        {"least_spare_bits", or_null(trajectory.least_spare_bits)}};
  return document;
}

}  // namespace farsim
