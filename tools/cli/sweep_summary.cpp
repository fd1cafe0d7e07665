#include "cli/sweep_summary.hpp"

#include <fmt/core.h>
#include <fmt/ranges.h>

#include <set>

#include "sweep/record.hpp"

namespace farsim {
namespace {

/// How many points have each status and reason.
using MessageTally = std::map<std::pair<std::string, std::string>, std::size_t>;

Json reasons_json(const MessageTally& tally) {
  Json reasons = Json::array();
  for (const auto& [why, points] : tally)
    reasons.push_back({{"status", why.first}, {"reason", why.second}, {"points", points}});
  return reasons;
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string reasons_text(const Json& reasons) {
  constexpr int kShownOfEachStatus = 3;
  std::map<std::string, int> shown;
  std::string text;
  for (const Json& entry : reasons) {
    const std::string status = entry["status"];
    const int earlier = shown[status]++;
    if (earlier == kShownOfEachStatus) text += fmt::format("  and more {} for other reasons\n", status);
    if (earlier >= kShownOfEachStatus) continue;
    text += fmt::format("  {} {}: {}\n", entry["points"].dump(), status, entry["reason"].get<std::string>());
  }
  return text;
}

}  // namespace

Json dry_run_summary(const SweepPlan& plan, const std::optional<SweepFolder>& folder, const SweepOptions& options) {
  MessageTally refusals;
  std::size_t infeasible = 0;
  std::set<Key> designs, families;
  for (const Point& point : plan.points()) {
    if (point.refusal.empty()) {
      designs.insert(point.key);
      families.insert(point.family);
    } else {
      ++infeasible;
      ++refusals[{kInfeasible, point.refusal}];
    }
  }
  const std::size_t to_run =
      folder ? PendingJobs(plan, *folder, options.check_all, options.share).points().size() : designs.size();
  return {{"format", kResultFormat}, {"points", plan.points().size()},     {"infeasible", infeasible},
          {"to_run", to_run},        {"distinct_inputs", families.size()}, {"reasons", reasons_json(refusals)}};
}

std::string dry_run_text(const Json& summary) {
  return fmt::format("{} with {} to measure errors for: {} to run, {} infeasible\n{}",
                     counted(summary["points"], "point"), counted(summary["distinct_inputs"], "distinct input"),
                     summary["to_run"].dump(), summary["infeasible"].dump(), reasons_text(summary["reasons"]));
}

Json sweep_summary(const SweepOutcome& outcome, const SweepFolder& folder) {
  const Table& table = outcome.table;
  Json counts = Json::object();
  for (const char* status : kStatusNames) counts[status] = 0;
  counts[kInfeasible] = counts[kFailed] = 0;
  MessageTally reasons;
  MessageTally warnings;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string status = table.cell(row, "status");
    counts[status] = counts.value(status, 0) + 1;
    const std::string reason = table.cell(row, "reason");
    if (status != "ok" || !reason.empty()) ++(status == "ok" ? warnings : reasons)[{status, reason}];
  }
  return {{"format", kResultFormat},
          {"points", outcome.points},
          {"run", outcome.points_run},
          {"unfinished", outcome.unfinished},
          {"status", counts},
          {"reasons", reasons_json(reasons)},
          {"warnings", reasons_json(warnings)},
          {"table", folder.table_path().string()}};
}

std::vector<std::string> sweep_warnings(const Json& summary) {
  std::size_t points = 0;
  for (const Json& entry : summary.at("warnings")) points += entry["points"].get<std::size_t>();
  if (points == 0) return {};
  return {fmt::format("the reason column has a warning for {} with the status ok, such as: {}",
                      counted(points, "point"), summary["warnings"][0]["reason"].get<std::string>())};
}

std::string sweep_text(const Json& summary) {
  std::vector<std::string> counts;
  const auto add_count = [&](std::size_t count, const std::string& what) {
    if (count != 0) counts.push_back(fmt::format("{} {}", count, what));
  };
  std::size_t elsewhere = summary["points"].get<std::size_t>() - summary["unfinished"].get<std::size_t>();
  for (const auto& status : summary["status"].items()) {
    add_count(status.value(), status.key());
    elsewhere -= std::min(elsewhere, status.value().get<std::size_t>());
  }
  add_count(elsewhere, "finished by other shares");
  add_count(summary["unfinished"], "not finished");
  if (summary.contains("run")) counts.push_back(summary["run"].dump() + " run now");
  const bool others_at_work = elsewhere != 0 && summary["unfinished"] != 0;
  return fmt::format("{}: {}\n{}{} {}; `farsim report` plots its folder.\n", counted(summary["points"], "point"),
                     fmt::join(counts, ", "), reasons_text(summary["reasons"]),
                     others_at_work ? "The last share to finish completes" : "The table is",
                     summary["table"].get<std::string>());
}

}  // namespace farsim
