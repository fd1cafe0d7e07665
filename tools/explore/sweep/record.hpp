#pragma once

#include <nlohmann/json.hpp>

#include "sweep/folder.hpp"

namespace farsim {

/// The two statuses of a row that no run's verdict gives.
inline constexpr const char* kInfeasible = "infeasible";
inline constexpr const char* kFailed = "failed";

/// What became of a point. The shelves of points, failures and errors all hold these.
struct PointRecord {
  std::string status;
  std::string reason;
  bool full = false;      ///< Run, or tried, with data and all checks.
  bool stand_in = false;  ///< Among the errors: measured here only because an earlier point failed.
  Key errors;             ///< Empty without a result.
  std::string method;     ///< The resolved or tuned method, as TOML.
  Json result;            ///< As `farsim run --json` prints it, or null.

  /// A machine that differs from the golden model says nothing about other machines.
  bool gives_errors() const { return full && !errors.empty() && status != "mismatch"; }
};

PointRecord record_without_result(std::string status, std::string reason);
PointRecord record_of(const Result& result, const Key& system);

std::optional<PointRecord> load_record(const SweepFolder& folder, Subfolder subfolder, const Key& key);
void store_record(const SweepFolder& folder, Subfolder subfolder, const Key& key, const PointRecord& record);

/// The point's record, or its failure if that was an attempt at something more.
std::optional<PointRecord> outcome_of(const SweepFolder& folder, const Key& point);

}  // namespace farsim
