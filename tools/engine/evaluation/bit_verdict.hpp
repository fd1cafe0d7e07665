#pragma once

#include "evaluation/result.hpp"
#include "runtime/bit_check.hpp"

namespace farsim {

/// Fails the verdict for words that differ from the golden model's, and for values that left their format.
void judge_bits(const BitCheck& check, const GoldenResult& golden, const PrecisionConfig& precision, Verdict& verdict);

}  // namespace farsim
