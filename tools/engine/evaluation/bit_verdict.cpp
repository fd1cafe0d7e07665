#include "evaluation/bit_verdict.hpp"

#include <fmt/core.h>

namespace farsim {

void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict) {
  if (check.mismatches > 0) {
    verdict.fail(Status::mismatch, fmt::format("{} words differ from the golden model, first in {}", check.mismatches,
                                               check.first_mismatch));
  }
  if (const RangeReport* range = golden.first_overflow()) {
    verdict.fail(
        Status::overflow,
        fmt::format(
            R"(overflow: {} values of "{}" left their {}-bit format: raise precision.headroom_bits to at least {})",
            range->overflows, range->quantity, precision.grid_bits, precision.headroom_bits - range->spare_bits));
  }
}

}  // namespace farsim
