#include "design/explanation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text.hpp"
#include "evaluation/silicon_fields.hpp"
#include "settings/keys.hpp"

namespace farsim {
namespace {

constexpr double kMore = 1.1;

std::string advice_on(const std::string& part, const Chip& chip) {
  if (part == "links" && !chip.varies_links)
    return "lower machine.link.gbps, or let the search choose it with --vary machine.link.gbps";
  std::vector<std::string> fixed;
  for (const std::string& key : chip.bases[0].user_keys) {
    const bool is_of_chip = key.starts_with("machine.") || key.starts_with("precision.");
    if (is_of_chip && !find_parameter(key).is_technology && key != "machine.torus") fixed.push_back(key);
  }
  if (fixed.empty()) return "take a finer machine.process, or more nodes";
  return fmt::format("leave out {}, which you set, or take a finer machine.process", listed(fixed, "or"));
}

std::string obstacle(double limit, double least, const char* unit, const Silicon::Parts& parts, double total,
                     const Chip& chip) {
  const auto largest = std::ranges::max_element(parts, {}, &Silicon::Parts::value_type::second);
  return fmt::format("no design was found within {:g} {}. The nearest has {:.4g}, of which {:.4g} is for the {}: {}",
                     limit, unit, least, least * largest->second / total, largest->first,
                     advice_on(largest->first, chip));
}

}  // namespace

std::vector<Margin> margins_of(Trials& trials, const ChipTrial& best, const Budget& budget, const Ladder& ladder) {
  const std::string title = "trying a tenth more of each resource";
  std::vector<Chip> chips;
  std::vector<Margin> margins;
  for (const Knob& knob : best.chip.knobs()) {
    const std::vector<double> sizes = best.chip.sizes_near(knob.key, std::array{kMore});
    const auto more = std::ranges::upper_bound(sizes, best.chip.size_of(knob.key));
    if (more == sizes.end()) continue;
    chips.push_back(best.chip.with(knob.key, *more));
    margins.push_back({knob.key, best.chip.value_of(knob.key), chips.back().value_of(knob.key), {}});
  }
  const std::vector<ChipTrial> tried = trials.run(title, chips);
  for (std::size_t i = 0; i < tried.size(); ++i) margins[i].figures = tried[i];
  std::erase_if(margins,
                [](const Margin& margin) { return margin.to == margin.from || std::isinf(margin.figures.ns); });

  const Budget larger{kMore * budget.mm2, budget.watts};
  margins.push_back({"--max-area-mm2", budget.mm2, larger.mm2, resize(trials, title, best, larger, ladder)});
  if (budget.watts) {
    const Budget hotter{budget.mm2, kMore * *budget.watts};
    margins.push_back({"--max-watts", *budget.watts, *hotter.watts, resize(trials, title, best, hotter, ladder)});
  }
  return margins;
}

std::vector<std::string> obstacles_of(const ChipTrial& best, const std::vector<Result>& runs, const Budget& budget) {
  std::vector<Silicon> all;
  all.reserve(runs.size());
  for (const Result& run : runs) all.push_back(silicon_of(run));
  std::vector<std::string> obstacles;
  if (best.mm2 > budget.mm2) {
    const Silicon largest = std::ranges::max(all, {}, &Silicon::mm2);
    obstacles.push_back(obstacle(budget.mm2, best.mm2, "mm²", largest.mm2_by_part, largest.mm2, best.chip));
  }
  if (budget.watts && best.watts > *budget.watts) {
    Silicon hottest = std::ranges::max(all, {}, &Silicon::node_watts);
    Silicon::Parts& parts = hottest.microjoules_by_part;
    parts["links"] += std::exchange(parts["idle_links"], 0);
    obstacles.push_back(obstacle(*budget.watts, best.watts, "W", parts, hottest.microjoules, best.chip));
  }
  return obstacles;
}

std::string verdict_on(const ChosenDesign& design, const DesignRequest& request) {
  const Figures& own = design.figures;
  const Budget& budget = request.budget;
  const Config& first = design.runs.front().config;
  std::string text =
      fmt::format("The {} {:g} mm²{} at an error of {:g} takes {:.1f} ns{}{} by {}, in {:.4g} mm² and {:.4g} W.",
                  design.obstacles.empty() ? "fastest design within" : "design nearest to", budget.mm2,
                  budget.watts ? fmt::format(" and {:g} W", *budget.watts) : "", request.error, own.ns,
                  first.step.whole ? " a step" : "", design.runs.size() > 1 ? " in the geometric mean" : "",
                  name_of(*first.method.solver), own.mm2, own.watts);
  for (const std::string& obstacle : design.obstacles) text += " But " + obstacle + '.';
  for (const Result& run : design.runs) {
    if (run.verdict.status != Status::ok) text += " But its check failed: " + run.verdict.reason() + '.';
  }
  return text;
}

}  // namespace farsim
