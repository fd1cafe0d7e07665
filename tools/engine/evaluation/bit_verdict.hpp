#pragma once

#include "evaluation/result.hpp"
#include "runtime/bit_check.hpp"

namespace farsim {

/// Runs the golden model again on the same atoms, with other word widths.
using GoldenRerun = std::function<GoldenResult(const PrecisionConfig&)>;
GoldenRerun golden_rerun(const MethodConfig& method, const System& system);

void judge_mismatches(const BitCheck& check, Verdict& verdict);

/// Fails the verdict for words that differ from the golden model's, and for values that left their format. With
/// `rerun`, it tries the headroom before it advises it.
void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict,
                const GoldenRerun& rerun = {});

/// An array that holds only noise may wrap without harm. Where error.arithmetic is above its limit, this reports such
/// wraps as an overflow after all, if headroom cures them.
void blame_wrapped_noise(const GoldenRerun& rerun, Result& result);

}  // namespace farsim
