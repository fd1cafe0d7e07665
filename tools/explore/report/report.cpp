#include "report/report.hpp"

#include "report/html.hpp"
#include "report/table_data.hpp"

namespace farsim {

std::string sweep_page(const Table& table, const std::vector<std::string>& warnings) {
  Json data = table_data(table);
  data["warnings"] = warnings;
  if (table.outcome.is_object()) data.update(table.outcome);
  return page_html(data);
}

std::string comparison_page(const Comparison& comparison, const std::string& setting) {
  Table table("comparison", {{"run"}});
  for (const LabelledResult& run : comparison.runs) {
    const Verdict& verdict = run.result.verdict;
    table.add_row(Json::array({run.label}), verdict.status_name(), verdict.reason(), result_json(run.result));
  }
  Json data = table_data(table);
  data.update({{"setting", setting}, {"verdict", verdict_lines(comparison)}, {"warnings", comparison.warnings}});
  return page_html(data);
}

}  // namespace farsim
