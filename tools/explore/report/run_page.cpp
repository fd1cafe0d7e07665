#include "report/run_page.hpp"

#include "report/html.hpp"
#include "report/table_data.hpp"
#include "units/units.hpp"

namespace farsim {
namespace {

Json critical_path_data(const RunRecord& record, const Torus& torus) {
  Json steps = Json::array();
  for (const PathStep& step : record.critical_path) {
    steps.push_back({{"stage", record.stages[step.stage].stage.name},
                     {"cause", kDelayCauseNames[static_cast<std::size_t>(step.cause)]},
                     {"node", torus.name_of(step.node)},
                     {"start_ns", to_ns(step.start)},
                     {"end_ns", to_ns(step.end)}});
  }
  return steps;
}

/// Leaves out a link or unit that no node uses.
void add_load(Json& loads, const std::string& name, const std::vector<Time>& busy, const RunRecord& record) {
  if (std::ranges::max(busy) == Time{}) return;
  Json shares = Json::array();
  for (const Time time : busy) shares.push_back(record.share_of_total(time));
  loads.push_back({{"name", name}, {"shares", shares}});
}

Json run_data(const Result& result, const LoadMeter& meter) {
  const RunRecord& record = result.machine->record;
  const Torus torus(result.config.machine.torus);
  Json links = Json::array();
  for (int axis = 0; axis < 3; ++axis) {
    for (const bool up : {true, false})
      add_load(links, std::string(up ? "+" : "-") + kAxisNames[axis], meter.link_times(axis, up), record);
  }
  Json units = Json::array();
  for (std::size_t unit = 0; unit < unit_kinds().size(); ++unit)
    add_load(units, unit_kinds()[unit]->name, meter.unit_times(unit), record);
  return {{"torus", torus.size().values},
          {"stages", fields_json(result, {"timing.stages"}).at("timing").at("stages")},
          {"path", critical_path_data(record, torus)},
          {"links", links},
          {"units", units}};
}

}  // namespace

std::string run_page(const Result& result, const LoadMeter& meter, const std::string& setting) {
  Table table("one run", {});
  table.add_row(Json::array(), result.verdict.status_name(), result.verdict.reason(), result_json(result));
  Json data = table_data(table);
  std::vector<std::string> warnings = result.verdict.failures;
  warnings.insert(warnings.end(), result.verdict.warnings.begin(), result.verdict.warnings.end());
  data.update({{"setting", setting}, {"warnings", warnings}, {"run", run_data(result, meter)}});
  return page_html(data);
}

}  // namespace farsim
