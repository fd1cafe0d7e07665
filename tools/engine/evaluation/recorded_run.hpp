#pragma once

// A run kept in one self-contained file, as in traces/: its config, its atoms, and the bits and times that it gave.

#include <string>
#include <vector>

#include "evaluation/evaluate.hpp"

namespace farsim {

struct RecordedRun {
  Config config;
  System system;
  std::string outcome;                  ///< The recorded bits and times, as JSON.
  bool has_other_timing_model = false;  ///< Then only its bits must come out the same.
};

/// The text of a recorded run's file. The result must come from a run with full checks.
std::string record_run(const Result& result, const System& system);

/// `origin` names the text in messages. Throws InputError.
RecordedRun parse_recorded_run(const std::string& text, const std::string& origin);
RecordedRun read_recorded_run(const std::string& path);

/// A line for each recorded field that starts with `prefix`, and in which a new result differs.
std::vector<std::string> differences_from(const RecordedRun& recorded, const Result& result,
                                          std::string_view prefix = "");

}  // namespace farsim
