#pragma once

// A result's counts, and the fields that follow from those and a process alone.

#include "cost/silicon.hpp"
#include "evaluation/result_fields.hpp"

namespace farsim {

/// These three take a result from the machine.
RunCounts counts_of(const Result& result);
Silicon silicon_of(const Result& result);
void warn_of_clock(Result& result);

std::vector<ResultField> silicon_fields();

/// Gives a document of result_json() the area, clock and energy that its run has in this process, and the warning on
/// its clock. Throws InputError if it has no counts, or damaged ones.
Silicon price_again(Json& result, const Process& process);

}  // namespace farsim
