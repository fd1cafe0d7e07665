#include "evaluation/bit_verdict.hpp"

#include <fmt/core.h>

#include "golden/convert.hpp"
#include "settings/keys.hpp"

namespace farsim {

namespace {

/// Only the first overflow says how much is missing, since later stages work on wrapped words.
std::optional<int> least_headroom(const RangeReport& first, PrecisionConfig widths, const GoldenRerun& rerun) {
  const auto most = static_cast<int>(find_parameter("precision.headroom_bits").range.high);
  for (int missing = -first.spare_bits; widths.headroom_bits < most;) {
    widths.headroom_bits = std::min(most, widths.headroom_bits + missing);
    const GoldenResult again = rerun ? rerun(widths) : GoldenResult{};
    if (again.overflows() == 0) return widths.headroom_bits;
    missing = -again.first_overflow()->spare_bits;
  }
  return std::nullopt;
}

std::string overflow_text(const RangeReport& range, int bits, std::optional<int> headroom) {
  const bool is_one = range.overflows == 1;
  return fmt::format(R"(overflow: {} {} of "{}" left {} {}-bit format: {})", range.overflows,
                     is_one ? "value" : "values", range.quantity, is_one ? "its" : "their", bits,
                     headroom ? fmt::format("raise precision.headroom_bits to at least {}", *headroom)
                              : "no precision.headroom_bits cures that, so widen the words under [precision]");
}

}  // namespace

GoldenRerun golden_rerun(const MethodConfig& method, const System& system) {
  return [&](const PrecisionConfig& widths) {
    const Plan plan = make_plan(machine_method(method, system), *system.cell, system.charges, widths);
    return run_golden(plan, quantize_atoms(plan, system.positions, system.charges));
  };
}

void judge_mismatches(const BitCheck& check, Verdict& verdict) {
  if (check.mismatches == 0) return;
  verdict.fail(Status::mismatch, fmt::format("{} words differ from the golden model, first in {}", check.mismatches,
                                             check.first_mismatch));
}

void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict,
                const GoldenRerun& rerun) {
  judge_mismatches(check, verdict);
  if (const RangeReport* range = golden.first_overflow()) {
    verdict.fail(Status::overflow,
                 overflow_text(*range, precision.grid_bits, least_headroom(*range, precision, rerun)));
  }
}

void blame_wrapped_noise(const GoldenRerun& rerun, Result& result) {
  if (result.verdict.status != Status::inaccurate ||
      result.accuracy->errors.arithmetic <= result.config.check.max_arithmetic_error)
    return;
  const GoldenRerun counting_noise = [&](const PrecisionConfig& widths) {
    GoldenResult golden = rerun(widths);
    golden.counts_noise = true;
    return golden;
  };
  const PrecisionConfig& precision = result.config.precision;
  const GoldenResult golden = counting_noise(precision);
  const RangeReport* range = golden.first_overflow();
  const std::optional<int> headroom = range ? least_headroom(*range, precision, counting_noise) : std::nullopt;
  if (!headroom) return;
  result.bits->overflows = golden.overflows();
  result.bits->spare_bits = golden.spare_bits();
  result.verdict.fail(Status::overflow, overflow_text(*range, precision.grid_bits, headroom));
}

}  // namespace farsim
