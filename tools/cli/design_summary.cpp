#include "cli/design_summary.hpp"

#include <fmt/core.h>

#include "cli/summary.hpp"
#include "settings/write.hpp"

namespace farsim {

Json design_json(const ChosenDesign& design, const DesignRequest& request) {
  const auto figures_json = [](const Figures& figures) {
    return Json{{"ns", figures.ns}, {"area_mm2", figures.mm2}, {"node_watts", figures.watts}};
  };
  Json found = figures_json(design.figures);
  found.update({{"max_area_mm2", request.budget.mm2},
                {"max_watts", or_null(request.budget.watts)},
                {"within_budget", design.obstacles.empty()},
                {"obstacles", design.obstacles},
                {"designs_tried", design.designs_tried},
                {"margins", Json::array()},
                {"other_runs", Json::array()}});
  for (const Margin& margin : design.margins) {
    found["margins"].push_back({{"resource", margin.resource}, {"from", margin.from}, {"to", margin.to}});
    found["margins"].back().update(figures_json(margin.figures));
  }
  for (std::size_t system = 1; system < design.runs.size(); ++system)
    found["other_runs"].push_back(result_json(design.runs[system]));
  Json document = result_json(design.runs.front());
  document["design"] = found;
  return document;
}

std::string design_text(const ChosenDesign& design, const DesignRequest& request) {
  std::string text;
  for (const Result& run : design.runs) text += summary_of(run) + '\n';

  const Figures& own = design.figures;
  text += fmt::format("{:<34}{:>19}{:>9}{:>9}{:>9}\n", "A tenth more, or the next step, of", "", "time", "mm2", "W");
  for (const Margin& margin : design.margins) {
    const Figures& more = margin.figures;
    text += fmt::format("{:<34}{:>19}{:>+8.2f}%{:>+9.2f}{:>+9.2f}\n", margin.resource,
                        fmt::format("{:g} to {:g}", margin.from, margin.to), 100 * (more.ns / own.ns - 1),
                        more.mm2 - own.mm2, more.watts - own.watts);
  }

  text += fmt::format("\n# The {} of {} designs that were simulated, at an error of {:g}.\n",
                      design.obstacles.empty() ? "fastest within the budget" : "nearest to the budget",
                      design.designs_tried, request.error);
  const Config& config = design.runs.front().config;
  return text + config_as_toml(config, Comments::none, [&](const Parameter& parameter) {
           const bool is_of_system =
               parameter.key.starts_with("system.") || (design.runs.size() > 1 && parameter.key.starts_with("method."));
           return !is_of_system && !is_at_default(parameter, config);
         });
}

}  // namespace farsim
