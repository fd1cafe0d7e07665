#include "evaluation/bit_verdict.hpp"

#include <fmt/core.h>

#include "golden/convert.hpp"
#include "settings/keys.hpp"

namespace farsim {

namespace {

/// Only the first overflow says how much is missing, since later stages work on wrapped words.
std::string overflow_advice(const RangeReport& first, PrecisionConfig widths, const GoldenRerun& rerun) {
  const auto most = static_cast<int>(find_parameter("precision.headroom_bits").range.high);
  for (int missing = -first.spare_bits; widths.headroom_bits < most;) {
    widths.headroom_bits = std::min(most, widths.headroom_bits + missing);
    const GoldenResult again = rerun ? rerun(widths) : GoldenResult{};
    if (again.overflows() == 0)
      return fmt::format("raise precision.headroom_bits to at least {}", widths.headroom_bits);
    missing = -again.first_overflow()->spare_bits;
  }
  return "no precision.headroom_bits cures that, so widen the words under [precision]";
}

}  // namespace

GoldenRerun golden_rerun(const MethodConfig& method, const System& system) {
  return [&](const PrecisionConfig& widths) {
    const Plan plan = make_plan(machine_method(method, system), *system.cell, system.charges, widths);
    return run_golden(plan, quantize_atoms(plan, system.positions, system.charges));
  };
}

void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict,
                const GoldenRerun& rerun) {
  if (check.mismatches > 0) {
    verdict.fail(Status::mismatch, fmt::format("{} words differ from the golden model, first in {}", check.mismatches,
                                               check.first_mismatch));
  }
  if (const RangeReport* range = golden.first_overflow()) {
    verdict.fail(Status::overflow,
                 fmt::format(R"(overflow: {} values of "{}" left their {}-bit format: {})", range->overflows,
                             range->quantity, precision.grid_bits, overflow_advice(*range, precision, rerun)));
  }
}

}  // namespace farsim
