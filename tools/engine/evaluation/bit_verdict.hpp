#pragma once

#include "evaluation/result.hpp"
#include "runtime/bit_check.hpp"

namespace farsim {

/// The golden model's answer to the same atoms at other widths.
using GoldenRerun = std::function<GoldenResult(const PrecisionConfig&)>;
GoldenRerun golden_rerun(const MethodConfig& method, const System& system);

/// Fails the verdict for words that differ from the golden model's, and for values that left their format. With
/// `rerun`, the headroom that it advises has been tried.
void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict,
                const GoldenRerun& rerun = {});

}  // namespace farsim
