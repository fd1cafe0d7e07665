#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "support/shell.hpp"

namespace farsim::test {

using Row = std::map<std::string, std::string>;
using Rows = std::vector<Row>;

/// A reader of RFC 4180 that shares nothing with the writer.
Rows parse_csv(const std::string& text);

/// Runs sweeps, and reads what they leave.
struct Workspace : Shell {
  /// `farsim sweep small.toml study.toml --out FOLDER`, and the options.
  Words sweep_words(const std::string& folder, const Words& options = {}) const;
  void write_study(const std::string& text) const { scratch.write("study.toml", text); }
  /// Requires the status, and returns the summary.
  nlohmann::json sweep(const std::string& folder, Words options = {}, int status = 0);

  /// results.csv, without the wall times.
  Rows table(const std::string& folder) const;
  /// The files of a subfolder, by name, without temporary ones.
  std::map<std::string, std::string> stored(const std::string& subfolder) const;
};

Words column(const Rows& rows, const std::string& name);

/// A few charges in a 12 Å cell, as extended XYZ.
std::string salt_frame(double shift = 0);

}  // namespace farsim::test
