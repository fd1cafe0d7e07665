#include "cli/command.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "os/output_file.hpp"
#include "report/report.hpp"

namespace farsim {
namespace {

int report(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw InputError("report needs one folder: the --out of a sweep");
  const SweepFolder folder(arguments.operands[0]);
  const Json manifest = folder.manifest();
  const Table table = collect_table(folder, manifest);
  std::vector<std::string> warnings;
  if (!manifest.contains("model") || manifest.at("model") != model_version())
    warnings.emplace_back(
        "Another build of farsim ran this sweep, so a point that you run again may take another time.");
  const std::string page = arguments.text("out").value_or(folder.path() / "report.html");
  write_file_atomically(page, sweep_page(table, warnings));
  const Json summary = {{"format", kResultFormat},
                        {"report", page},
                        {"points", table.rows() + table.unfinished},
                        {"unfinished", table.unfinished}};
  print(arguments.has("json") ? json_text(summary) : "The report is " + page + '\n');
  return kExitDone;
}

}  // namespace

Command report_command() {
  return {"report",
          "DIR",
          "a sweep's plots, as DIR/report.html",
          {{"out", "FILE", "write the page here instead"}, json_option()},
          {"farsim report crossover"},
          report};
}

}  // namespace farsim
