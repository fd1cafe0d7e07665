#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "cli/read_system.hpp"
#include "cli/rtl_options.hpp"
#include "cli/shared_options.hpp"
#include "cli/summary_parts.hpp"
#include "cli/terminal.hpp"
#include "core/errors.hpp"
#include "evaluation/result_json.hpp"
#include "evaluation/session.hpp"
#include "export/block_test.hpp"
#include "export/export_folder.hpp"
#include "export/tables.hpp"
#include "settings/write.hpp"
#include "verify/node_block.hpp"
#include "verify/regression.hpp"
#include "verify/torus_tests.hpp"

namespace farsim {
namespace {

std::string summary_json(const std::string& folder, const Regression& regression,
                         const std::vector<ExportedTest>& tests) {
  Json document = regression_json(regression);
  document["folder"] = folder;
  for (const ExportedTest& test : tests) {
    document["tests"].push_back({{"name", test.name},
                                 {"module", test.design.top},
                                 {"parameters", test.design.parameters},
                                 {"cycles", test.cycles},
                                 {"checked_bits", test.checked_bits}});
  }
  return json_text(document);
}

std::string summary_text(const std::string& folder, const std::vector<ExportedTest>& tests) {
  constexpr std::string_view kRow = "{:<13}{:<24}{:>10}{:>16}\n";
  std::string text = fmt::format(kRow, "test", "module", "cycles", "checked bits");
  for (const ExportedTest& test : tests)
    text += fmt::format(kRow, test.name, test.design.top, with_commas(test.cycles), with_commas(test.checked_bits));
  return text + fmt::format("\nWrote {}. Run `make` in it, and see its README.md.\n", folder);
}

int export_rtl(const Arguments& arguments) {
  const std::string out = arguments.text("out").value_or("");
  if (out.empty()) throw InputError("export needs --out DIR, a new or empty folder");
  VectorOptions options;
  options.seed = arguments.integer("seed", 0, std::numeric_limits<std::uint32_t>::max()).value_or(options.seed);
  options.cycles = arguments.integer("cycles", 1, 100'000'000).value_or(options.cycles);
  Regression regression = chosen_regression(arguments);
  // The node's testbench is a torus.
  const bool has_nodes = std::erase(regression.blocks, &node_block()) > 0 || regression.blocks == all_blocks();

  ExportFolder folder(out, regression.sources);
  const System system = read_system(regression.config, SystemUse::run);
  regression.config = resolve_for_machine(regression.config, system);
  folder.add("", {{"config.toml", config_as_toml(regression.config)}});
  folder.add("tables", table_files(*plan_for(regression.config, system).kernels));

  std::vector<ExportedTest> tests;
  const auto add = [&](ExportedTest test) {
    folder.add(test);
    test.files.clear();
    tests.push_back(std::move(test));
  };
  if (has_nodes) {
    for (ExportedTest& test : torus_tests(regression.config, system)) add(std::move(test));
  }
  build_blocks(regression);
  for (const Block* block : regression.blocks) add(block_test(*block, regression.config, regression.sources, options));
  folder.finish();
  print(arguments.has("json") ? summary_json(out, regression, tests) : summary_text(out, tests));
  return kExitDone;
}

}  // namespace

Command export_command() {
  return {"export",
          "[CONFIG.toml...]",
          "the RTL with its parameters, tables and self-checking testbenches, for a flow without farsim",
          with_config_options({{"out", "DIR", "a new or empty folder"},
                               block_option("all but pair"),
                               {"seed", "N", "of the random vectors and the stalls (default: 1)"},
                               {"cycles", "N", "in which a block's testbench checks an output (default: 3000)"},
                               rtl_source_option(),
                               {"threads", "N", "blocks built at a time (default: one a core)"}}),
          {"farsim export --out chip && make -C chip", "farsim export --block fft,router --cycles 20000 --out chip"},
          export_rtl};
}

}  // namespace farsim
