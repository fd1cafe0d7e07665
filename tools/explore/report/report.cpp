#include "report/report.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "core/embedded_file.hpp"
#include "evaluation/result_fields.hpp"
#include "settings/keys.hpp"

namespace farsim {

std::span<const EmbeddedFile> page_files();

namespace {

std::string page_file(std::string_view name) { return std::string(find_file(page_files(), name)->text); }

const ResultField* field_named(const std::string& column) {
  const auto found = std::ranges::find(result_fields(), column, &ResultField::name);
  return found == result_fields().end() ? nullptr : &*found;
}

/// A page with every column would be ten times the size.
bool is_shown(const Table& table, const std::string& column) {
  if (const ResultField* field = field_named(column)) return field->on_page;
  return column == "status" || column == "reason" || column.starts_with("config.method.") ||
         std::ranges::count(table.axes(), column) > 0;
}

Json page_data(const Table& table) {
  Json columns = Json::object();
  Json metrics = Json::array();
  for (const std::string& column : table.columns()) {
    if (!is_shown(table, column)) continue;
    if (const ResultField* field = field_named(column); field != nullptr && !field->title.empty())
      metrics.push_back({column, {{"title", field->title}, {"unit", field->unit}, {"meaning", field->meaning}}});
    Json cells = Json::array();
    for (std::size_t row = 0; row < table.rows(); ++row) cells.push_back(table.cell(row, column));
    columns[column] = std::move(cells);
  }
  Json units = Json::object();
  for (const Parameter& parameter : parameters()) units[parameter.key] = parameter.unit;
  Json labels = Json::object();
  for (const MachineMethod& one : machine_methods()) labels[one.method->traits.name][name_of(one.solver)] = one.label;
  return {{"title", table.title()},
          {"dimensions", table.dimensions()},
          {"unfinished", table.unfinished},
          {"units", units},
          {"metrics", metrics},
          {"labels", labels},
          {"columns", columns}};
}

std::string page_of(const Json& contents) {
  std::string scripts;
  for (const char* name : {"chart.min.js", "data.js", "drawing.js", "winner_map.js", "trends.js", "pareto.js",
                           "breakdown.js", "table.js", "main.js"})
    scripts += "<script>\n" + page_file(name) + "</script>\n";
  // With no "<", no text of the user's can end the element that holds the data. The scripts show it only as text.
  const std::string data = boost::replace_all_copy(stored_text(contents), "<", "\\u003c");
  std::string page = page_file("page.html");
  boost::replace_first(page, "<!-- style -->", "<style>\n" + page_file("style.css") + "</style>");
  boost::replace_first(page, "<!-- scripts -->",
                       R"(<script id="data" type="application/json">)" + data + "</script>\n" + scripts);
  return page;
}

}  // namespace

std::string report_page(const Table& table) { return page_of(page_data(table)); }

std::string comparison_page(const Comparison& comparison, const std::string& setting) {
  Table table("comparison", {{"run"}});
  for (const auto& [label, result] : comparison.runs) {
    const Verdict& verdict = result.verdict;
    table.add_row(Json::array({label}), verdict.status_name(), verdict.reason(), result_json(result));
  }
  Json data = page_data(table);
  data.update({{"setting", setting}, {"verdict", comparison.verdict}, {"warnings", comparison.warnings}});
  return page_of(data);
}

}  // namespace farsim
