#pragma once

#include <string>
#include <vector>

#include "evaluation/evaluate.hpp"
#include "support/settings.hpp"

namespace farsim::test {

/// 64 waters in a cell of about 12.5 Å, on a small grid and a 2x2x2 torus, with these settings on top.
Config small_config(const Settings& settings = {});
System small_system();

/// Charges of either sign, anywhere in the cell.
System scattered_charges(int atoms, const Vec3& lengths, std::uint64_t seed);

/// On the system that the config names.
Result run_config(const Config& config, const RunOptions& options = {});
Result run_on(const System& system, const Settings& settings, const MachineOptions& options = {});
Result run_small(const Settings& settings, const MachineOptions& options = {});

MachineOptions timing_only();
double total_ns(const Result& result);
double grid_ns(const Result& result);
/// One section of the result's JSON, as text.
std::string section_of(const Result& result, const std::string& name);
/// Empty if it passed.
std::string first_failure(const Result& result);

}  // namespace farsim::test
