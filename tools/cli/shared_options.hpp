#pragma once

// Options and outputs that several commands have.

#include "cli/command.hpp"
#include "config/load.hpp"
#include "evaluation/result.hpp"
#include "os/output_file.hpp"

namespace farsim {

/// --machine, --system, --coordinates, --set and --json, followed by the command's own.
std::vector<Option> with_config_options(const std::vector<Option>& own);

/// The operands are the config files.
ConfigSources config_sources(const Arguments& arguments);

Option json_option();
Option forces_option();
Option timing_only_option();
Option threads_option();
ReferenceOptions reference_options(const Arguments& arguments, const Progress& progress);

/// The file of an option such as --forces, checked at once; empty without the option.
std::optional<OutputFile> output_for(const Arguments& arguments, const std::string& option);
void write_forces(OutputFile& file, const std::vector<Vec3>& forces);

/// "all", or nodes separated by commas, each an index or a place such as 1x0x7. Without the option, node 0.
std::vector<NodeId> chosen_nodes(const Arguments& arguments, const std::string& option, const Torus& torus);

/// Prints the failures on standard error, and returns the exit status.
int conclude(const Verdict& verdict, const std::string& subject = "");

/// Prints the result as JSON or as a summary, and concludes.
int present(const Arguments& arguments, const Result& result);

}  // namespace farsim
