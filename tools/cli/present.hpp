#pragma once

// How a command hands over its result.

#include "cli/command.hpp"
#include "evaluation/result.hpp"
#include "os/output_file.hpp"

namespace farsim {

void write_forces(OutputFile& file, const std::vector<Vec3>& forces);

/// What --out of `tune` and `design` writes. Whatever a file holds counts as the user's choice. So it leaves out the
/// limits, and the keys that start with one of `open`, where the user left them alone: a later search may then choose
/// them, and a default limit does not become a requested one.
std::string tuned_file(const Config& config, std::vector<std::string_view> open = {});

/// Prints the failures on standard error, and returns the exit status.
int conclude(const Verdict& verdict, const std::string& subject = "");

/// Prints the result as JSON or as a summary, and concludes.
int present(const Arguments& arguments, const Result& result);

/// A timing-only run measures no error, so it cannot check a limit that the user set.
void warn_of_unchecked_limits(const Arguments& arguments, const Config& config);

}  // namespace farsim
