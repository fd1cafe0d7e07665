#pragma once

// Lines and figures that the summaries of a run and of a comparison share.

#include <string>

#include "evaluation/result.hpp"

namespace farsim {

/// "1,234,567"
std::string with_commas(std::int64_t count);
std::string error_text(const std::optional<double>& error);
/// A field's name as words.
std::string spaced(std::string name);

std::string headed(const std::string& heading, const std::string& text);
std::string system_lines(const SystemSummary& system);
std::string method_line(const MethodConfig& method);
std::string machine_line(const MachineConfig& machine);
std::string traffic_line(const RunRecord& record);

}  // namespace farsim
