#pragma once

// Options that several commands have.

#include "cli/command.hpp"
#include "methods/far_part.hpp"
#include "os/output_file.hpp"
#include "settings/load.hpp"

namespace farsim {

/// --machine, --system, --coordinates, --set and --json, followed by the command's own.
std::vector<Option> with_config_options(const std::vector<Option>& own);

/// The operands are the config files.
ConfigSources config_sources(const Arguments& arguments);

Option json_option();
Option forces_option();
Option timing_only_option();
Option threads_option();
WorkOptions work_options(const Arguments& arguments, const Progress& progress);

/// The file of an option such as --forces, checked at once; empty without the option.
std::optional<OutputFile> output_for(const Arguments& arguments, const std::string& option);

}  // namespace farsim
