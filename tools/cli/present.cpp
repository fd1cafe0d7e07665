#include "cli/present.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/summary.hpp"
#include "cli/terminal.hpp"
#include "evaluation/result_json.hpp"
#include "settings/write.hpp"

namespace farsim {

void write_forces(OutputFile& file, const std::vector<Vec3>& forces) {
  for (const Vec3& force : forces) file.write(fmt::format("{} {} {}\n", force[0], force[1], force[2]));
  file.commit();
}

std::string tuned_file(const Config& config, std::vector<std::string_view> open) {
  open.emplace_back("check.");
  open.emplace_back("tune.");
  return config_as_toml(config, Comments::meanings, [&](const Parameter& parameter) {
    const bool could_stay_open =
        std::ranges::any_of(open, [&](std::string_view start) { return parameter.key.starts_with(start); });
    return !could_stay_open || config.user_keys.contains(parameter.key) || !is_at_default(parameter, config);
  });
}

void warn_of_unchecked_limits(const Arguments& arguments, const Config& config) {
  if (!arguments.has("timing-only")) return;
  for (const Parameter& limit : parameters()) {
    if (limit.key.starts_with("check.") && !is_at_default(limit, config))
      print_warnings({limit.key + " is not checked, since --timing-only measures no error"});
  }
}

int conclude(const Verdict& verdict, const std::string& subject) {
  for (const std::string& warning : verdict.warnings)
    print_error(fmt::format("farsim: warning: {}{}{}\n", subject, subject.empty() ? "" : ": ", warning));
  for (const std::string& failure : verdict.failures)
    print_error(fmt::format("farsim: {}{}{}\n", subject, subject.empty() ? "" : ": ", failure));
  return verdict.status == Status::ok ? kExitDone : kExitCheckFailed;
}

int present(const Arguments& arguments, const Result& result) {
  print(arguments.has("json") ? json_text(result_json(result)) : summary_of(result));
  return conclude(result.verdict);
}

}  // namespace farsim
