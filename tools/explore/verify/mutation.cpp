#include "verify/mutation.hpp"

#include "circuit/mutants.hpp"
#include "core/errors.hpp"
#include "settings/load.hpp"

namespace farsim {

std::vector<MutantReport> try_mutants(const Regression& regression, int count) {
  const CosimOptions& options = regression.options;
  std::vector<std::vector<MutantReport>> by_block(regression.blocks.size());
  for_each_block(regression, [&](std::size_t index, const Block& block) {
    const Config config = with_settings(regression.config, block.few_lanes());
    const Mutants mutants(regression.sources, block.design(config), count, options.seed);
    const auto failures_of = [&](int mutant) {
      Circuit circuit = mutants.circuit(mutant, options.seed);
      return run_trials(block, config, circuit, options).failures;
    };
    if (const auto failures = failures_of(0); !failures.empty())
      throw CheckError(block.name() + " fails with no mutation: " + failures.front());
    for (int mutant = 1; mutant <= mutants.count(); ++mutant) {
      MutantReport report{block.name(), mutant, mutants.describe(mutant), MutantVerdict::open, ""};
      if (const auto failures = failures_of(mutant); !failures.empty()) {
        report.verdict = MutantVerdict::caught;
        report.finding = failures.front();
      } else if (mutants.proves_equivalent(mutant)) {
        report.verdict = MutantVerdict::equivalent;
      }
      by_block[index].push_back(report);
    }
  });
  std::vector<MutantReport> reports;
  for (const auto& own : by_block) reports.insert(reports.end(), own.begin(), own.end());
  return reports;
}

}  // namespace farsim
